package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Declaration;
import dev.rubric.FieldType;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Relations between two persistence units, each on a database of its own. */
class UnitsTest {
    private static final String TEXT = """
            @schema User { id: int, name: string, source: belongsTo(Source), events: hasMany(Event, orderBy: "at desc") }
            @schema Event { id: int, at: int, user: belongsTo(User), source: belongsTo(Source), @unit("analytics") }
            @schema Source { id: int, name: string, @table("users"), @unit("analytics") }""";
    private static final Schemas SCHEMAS = Schemas.parse(TEXT);

    private static TestDatabase mainServer;
    private static TestDatabase otherServer;
    private static Database main;
    private static Database other;

    private final RecordStore users = main.records.store("User");
    private final RecordStore events = other.records.store("Event");

    @BeforeAll
    static void start() {
        mainServer = Database.migrated(SCHEMAS);
        otherServer = Database.migrated(SCHEMAS.inUnit("analytics"));
        main = new Database(mainServer.url(), SCHEMAS, Map.of());
        other = new Database(otherServer.url(), SCHEMAS, Map.of(Records.UNIT, "analytics"));
        Records records = main.records;
        Records analytics = other.records;
        analytics.store("Source").insert(Map.of("name", "web"));
        records.store("User")
                .insert(List.of(Map.of("name", "Ada", "sourceId", 1), Map.of("name", "Bo", "sourceId", 9)));
        analytics
                .store("Event")
                .insert(List.of(
                        Map.of("at", 1, "userId", 1, "sourceId", 1),
                        Map.of("at", 2, "userId", 1, "sourceId", 1),
                        Map.of("at", 3, "userId", 2)));

        assertThatThrownBy(() -> records.store("User").includes("events").all())
                .hasMessageContainingAll("User.events", "`analytics`", "records.link(");
        records.link(analytics);
    }

    @AfterAll
    static void stop() {
        main.close();
        other.close();
        mainServer.close();
        otherServer.close();
    }

    @Test
    void aLazyLoadIsOneQueryInTheOtherDatabase() {
        RecordTable all = users.all();
        assertThat(other.statementsOf(() -> assertThat(all)
                        .extracting(user -> user.get("events[0].at"))
                        .containsExactly(2L, 3L)))
                .hasSize(1);
        assertThat(all).extracting(user -> user.get("source.name")).containsExactly("web", null);
        assertThat(events.all()).extracting(event -> event.get("user.name")).containsExactly("Ada", "Ada", "Bo");
        assertThat(main.borrowedConnections() + other.borrowedConnections()).isZero();
    }

    @Test
    void includesGoesThereAndBack() {
        var query = users.includes(
                "events", all -> all.where("source.name", "web").limit(1).includes("source", "user"));
        assertThat(main.statementsOf(query::all)).hasSize(2);
        assertThat(other.statementsOf(query::all)).hasSize(2);
        try (Stream<SchemaRecord> rows = query.stream()) {
            assertThat(rows.map(SchemaRecord::toJson))
                    .satisfiesExactly(
                            ada -> assertThat(ada)
                                    .contains("\"at\":2", "\"name\":\"web\"", "\"user\":{\"id\":1,\"name\":\"Ada\"")
                                    .doesNotContain("\"at\":1"),
                            bo -> assertThat(bo).contains("\"events\":[]"));
        }
    }

    @Test
    void aLoadSeesTheOtherUnitsOpenTransactionAndItsRecordsCanBeSavedThere() {
        assertThatThrownBy(() -> other.records.transaction((Runnable) () -> {
                    SchemaRecord event =
                            users.find(2).orElseThrow().many("events").get(0);
                    events.update(event.set("at", 7));
                    throw new IllegalStateException(
                            "at " + users.find(2).orElseThrow().get("events[0].at"));
                }))
                .hasMessage("at 7");
    }

    @Test
    void entitiesKeepToTheirOwnUnit() {
        main.inTransaction(em -> {
            SchemaRecord saved = em.merge(users.find(1).orElseThrow());
            assertThat(saved.many("events")).hasSize(2);
            assertThat(em.createQuery("from User", Object.class).getResultList())
                    .hasSize(2);
        });
    }

    @Test
    void whatWouldNeedOneDatabaseIsRefused() {
        assertThatThrownBy(() -> users.where("events.at", 1).all())
                .hasMessageContainingAll("User.events", "two databases");
        assertThatThrownBy(() -> events.orderBy("user.name").all())
                .hasMessageContainingAll("Event.user", "the default unit");
        Map<String, Object> graph = Map.of("name", "Cy", "events", List.of(Map.of("at", 1)));
        assertThatThrownBy(() -> users.save(graph)).hasMessageContainingAll("User.events", "no transaction spans two");
        assertThatThrownBy(() -> users.insert(List.of(graph))).hasMessageContaining("User.events");
        assertThat(users.count()).isEqualTo(2);
        assertThatThrownBy(() -> main.records.store("Event")).hasMessageContaining("Event is in the unit `analytics`");
        assertThatThrownBy(() -> Schemas.parse(TEXT.replace("hasMany(Event,", "hasMany(Event, owned,")))
                .hasMessageContaining("no transaction spans two");
        assertThatThrownBy(() -> Schemas.parse(TEXT.replace("belongsTo(User)", "belongsTo(User, onDelete: cascade)")))
                .hasMessageContaining("no foreign key");
        assertThatThrownBy(() -> Schemas.parse(TEXT + """

                        @schema Team { id: int, sources: hasMany(Source, through: Use) }
                        @schema Use { id: int, team: belongsTo(Team), source: belongsTo(Source) }""")).hasMessageContaining("hasMany(Use)");
    }

    @Test
    void aWrongUnitOrLinkIsRefused() {
        assertThatThrownBy(() -> SCHEMAS.inUnit("analytcs")).hasMessageContaining("analytics");
        assertThatThrownBy(() -> Schemas.parse("@schema A { id: int, @unit }")).hasMessageContaining("needs one name");
        assertThatThrownBy(() -> main.records.link(main.records)).hasMessageContaining(Records.UNIT);
        Schemas different = Schemas.builder()
                .declare(Declaration.schema("Event")
                        .field("id", FieldType.of("int"))
                        .unit("analytics"))
                .build();
        try (Database stranger = Database.onH2(different.inUnit("analytics"))) {
            assertThatThrownBy(() -> main.records.link(stranger.records))
                    .hasMessageContaining("Event is not declared alike");
        }
    }

    @Test
    void eachUnitsPlanKeepsToItsTablesAndNotesTheMissingKeys(@TempDir Path folder) {
        Migrations migrations = Migrations.in(folder);
        Plan plan = migrations.plan(SCHEMAS, mainServer.dataSource());
        assertThat(plan.steps()).isEmpty();
        assertThat(plan.notes()).hasSize(2).first().asString().contains("User.sourceId", "no foreign key", "analytics");
        assertThat(migrations
                        .plan(SCHEMAS.inUnit("analytics"), otherServer.dataSource())
                        .steps())
                .isEmpty();
        String keys = "select count(*) from pg_constraint where contype = 'f'";
        assertThat(List.of(mainServer.value(keys), otherServer.value(keys))).containsExactly(0L, 1L);
    }
}
