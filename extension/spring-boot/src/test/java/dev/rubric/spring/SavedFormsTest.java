package dev.rubric.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Posts of forms with children, written to a database. */
class SavedFormsTest {
    private static final Schemas SCHEMAS =
            Schemas.builder().text("menus.schema", """
                    @schema Menu {
                        id: int
                        dishes: hasMany(Dish, owned, orderBy: place)
                        cover: hasOne(Cover, owned)
                        names: hasMany(Name, owned)
                        rooms: hasMany(Room, through: Serving, owned)
                    }
                    @schema Dish {
                        id: int
                        menu: belongsTo(Menu, required)
                        place: int(required)
                        sides: hasMany(Side, owned)
                        @unique(menuId, place)
                    }
                    @schema Side { id: int, dish: belongsTo(Dish, required), food: string(required), @version }
                    @schema Cover { id: int, menu: belongsTo(Menu, required, unique), motto: string }
                    @schema Name { menu: belongsTo(Menu, required), language: string(required), word: string, @primary(menuId, language) }
                    @schema Room { floor: int, door: string, @primary(floor, door) }
                    @schema Serving {
                        id: int
                        menu: belongsTo(Menu, required)
                        floor: int(required)
                        door: string(required)
                        room: belongsTo(Room, by: [floor, door])
                    }
                    """).build();

    private static TestDatabase database;
    private static EntityManagerFactory factory;
    private static RecordStore menus;

    private final Object id = saved(Form.of(SCHEMAS.get("Menu"))
                    .submit(post("dishes[0].place=1 dishes[0].sides[0].food=rice dishes[1].place=2 cover.motto=Eat"
                            + " names[0].language=en names[0].word=Lunch rooms=[1,\"a\"]")))
            .get("id");

    @BeforeAll
    static void start() {
        database = TestDatabase.create();
        factory = new PersistenceConfiguration("menus")
                .property("jakarta.persistence.nonJtaDataSource", database.dataSource())
                .property(Records.SCHEMAS, SCHEMAS)
                .property("hibernate.hbm2ddl.auto", "create-only")
                .createEntityManagerFactory();
        database.execute("insert into rooms (floor, door) values (1, 'a'), (1, 'b'), (2, 'a')");
        menus = Records.of(factory).store("Menu");
    }

    @AfterAll
    static void stop() {
        factory.close();
        database.close();
    }

    private static Map<String, String> post(String pairs) {
        Map<String, String> post = new HashMap<>();
        Stream.of(pairs.split(" ", -1)).map(pair -> pair.split("=", 2)).forEach(pair -> post.put(pair[0], pair[1]));
        return post;
    }

    private static SchemaRecord saved(Form posted) {
        Form form = posted.save(menus::save);
        assertThat(form.record().errorList()).isEmpty();
        return form.record();
    }

    private SchemaRecord stored() {
        return menus.includes("dishes.sides", "cover", "names", "rooms")
                .find(id)
                .orElseThrow();
    }

    private Form edit(String pairs) {
        return Form.of(stored()).submit(post(pairs));
    }

    private Object dish(int index) {
        return stored().many("dishes").get(index).get("id");
    }

    private Object column(String expression, String table) {
        return database.value("select string_agg(" + expression + "::text, ' ' order by " + expression + ") from "
                + table + " where menu_id = " + id);
    }

    @Test
    void aPostWithNoRecordToEditTouchesOnlyTheChildrenThatItNames() {
        Form blank = Form.of(SCHEMAS.get("Menu"));
        String move = "dishes[0].id=" + dish(0) + " dishes[0].place=7 dishes[0].sides[0].food=";

        menus.save(stored().update(blank.submit(post(move)).record()));
        assertThat(column("place", "dishes")).isEqualTo("2 7");
        assertThat(stored().many("dishes").get(1).many("sides")).hasSize(1);

        String remove = "dishes[0].id=" + dish(0) + " dishes[0]._remove=true";
        menus.save(blank.submit(post(remove)).record().set("id", id));
        assertThat(column("place", "dishes")).isEqualTo("7");

        Form ofAnother = blank.submit(post(move)).save(menus::save);
        assertThat(ofAnother.record().errorCode("dishes[0].id")).isEqualTo("NOT_FOUND");
    }

    @Test
    void everyKindOfChildIsWrittenAndThoseOfOthersSurvive() {
        Object cover = stored().one("cover").get("id");
        saved(edit("dishes[0].place=7 rooms=[2,\"a\"] rooms._shown="));
        Form form = edit("dishes[0].id=" + dish(0) + " dishes[0]._remove=true dishes[1].place=3 cover.id=" + cover
                + " cover._remove=true names[0]._key=[\"en\"] names[0].word=Tea names[1]._key= names[1].language=de"
                + " names[1].word=Mahl rooms=[1,\"b\"] rooms._shown=[1,\"a\"]");
        saved(edit("dishes[0].place=8"));
        Form after = Form.of(saved(form)).withOptions("rooms", Map.of(List.of(1, "b"), "Garden"));
        assertThat(column("place", "dishes")).isEqualTo("2 3 7 8");
        assertThat(column("motto", "covers")).isNull();
        assertThat(column("word", "names")).isEqualTo("Mahl Tea");
        assertThat(column("(floor || door)", "servings")).isEqualTo("1b 2a");
        assertThat(after.field("rooms").toString()).containsPattern("checked[^>]*><label[^>]*>Garden");
    }

    @Test
    void newRowsWithNoRecordToEditRemoveNothing() {
        saved(Form.of(menus.schema())
                .submit(post("dishes[0].place=3 names[0].language=de names[0].word=Mahl"))
                .with("id", id));
        assertThat(column("place", "dishes")).isEqualTo("1 2 3");
        assertThat(column("word", "names")).isEqualTo("Lunch Mahl");
    }

    @Test
    void theDatabasesRefusalsShowInTheirRows() {
        Form form = edit("dishes[0].id=" + dish(0) + " dishes[0]._remove=true dishes[1].id=" + dish(1)
                        + " dishes[5].place=2")
                .save(menus::save);
        assertThat(form.field("dishes[5]").toString()).contains("class=\"error\"");
        assertThat(form.field("dishes[1]").toString()).doesNotContain("class=\"error\"");
        assertThat(edit("names[0]._key= names[0].language=en").save(menus::save).isValid())
                .isFalse();
        assertThat(edit("rooms=[9,\"z\"]").save(menus::save).error("rooms").isEmpty())
                .isFalse();
        assertThat(column("place", "dishes")).isEqualTo("1 2");
    }

    @Test
    void aNewRowInThePlaceOfARemovedOneHasNoneOfItsChildren() {
        saved(edit("dishes[0].id=" + dish(0) + " dishes[0]._remove=true dishes[2].place=1 dishes[2].sides[0].food="));
        assertThat(stored().many("dishes").get(0).many("sides")).isEmpty();
    }

    @Test
    void aFixtureShowsTheChildrenThatItWasGiven() {
        SchemaRecord dish = SCHEMAS.get("Dish").record(Map.of("id", 3, "place", 77));
        SchemaRecord menu = menus.schema().record(Map.of("id", 1)).withRelation("dishes", List.of(dish));
        assertThat(Form.of(menu).fields().toString()).contains("value=\"77\"");
    }

    @Test
    void aChildThatSomeoneElseChangedIsNotRemoved() {
        Object side = stored().many("dishes").get(0).many("sides").get(0).get("id");
        String row = "dishes[0].id=" + dish(0) + " dishes[0].sides[0].id=" + side + " dishes[0].sides[0].version=0";
        saved(edit(row + " dishes[0].sides[0].food=peas"));
        Form stale = edit(row + " dishes[0].sides[0]._remove=true").save(menus::save);
        assertThat(stale.record().errorCode("dishes[0].sides[0].version")).isEqualTo("STALE");
        assertThat(stale.error("dishes[0].sides[0]").toString()).contains("has changed");
        assertThat(database.value("select food from sides where id = " + side)).isEqualTo("peas");
    }
}
