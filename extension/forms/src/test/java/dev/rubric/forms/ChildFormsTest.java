package dev.rubric.forms;

import static dev.rubric.forms.Fixtures.page;
import static dev.rubric.forms.Fixtures.posted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.forms.thymeleaf.RubricDialect;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.EntityModel;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;

/** Forms of records with owned relations. The shop's tests take them to a browser and a database. */
class ChildFormsTest {
    private static final Schemas SCHEMAS =
            Schemas.builder().text("orders.schema", """
                    @schema Order {
                        id: int
                        title: string
                        lines: hasMany(Line, owned)
                        note: hasOne(Note, owned)
                        tags: hasMany(Tag, through: OrderTag, owned)
                        labels: hasMany(Label, owned)
                        visits: hasMany(Visit)
                        @version
                    }
                    @schema Line {
                        id: int
                        order: belongsTo(Order, required)
                        price: int(required, min: 0)
                        gift: bool
                        cost: int(readOnly)
                        parts: hasMany(Part, owned)
                    }
                    @schema Part { id: int, line: belongsTo(Line, required), name: string(required), @version }
                    @schema Note { id: int, order: belongsTo(Order, required, unique), body: string(required, max: 9) }
                    @schema Tag { id: int }
                    @schema OrderTag { order: belongsTo(Order, required), tag: belongsTo(Tag, required), @primary(orderId, tagId) }
                    @schema Label { order: belongsTo(Order, required), language: string(required), word: string, @primary(orderId, language) }
                    @schema Visit { id: int, order: belongsTo(Order) }
                    @schema Node { id: int, name: string, parent: belongsTo(Node), children: hasMany(Node, owned) }
                    let Retitle = Order.pick(title)
                    """).build();
    private static final Schema ORDER = SCHEMAS.get("Order");

    private final SchemaRecord order = order("lines", List.of(line(11, 5), line(12, 6)));

    /** As a store would return it. Its relations are among the entries. */
    private static SchemaRecord stored(String name, Map<String, ?> entries) {
        Schema schema = SCHEMAS.get(name);
        Origin origin = (record, relation) -> {
            Object related = entries.get(relation.name());
            return relation.kind() == EntityModel.Relation.Kind.HAS_MANY
                    ? SCHEMAS.get(relation.target()).table(related == null ? List.of() : (List<?>) related)
                    : related;
        };
        return CompiledSchema.of(schema)
                .stored(schema.fields().stream().map(entries::get).toArray(), origin);
    }

    private static SchemaRecord order(String relation, Object related) {
        return stored("Order", Map.of("id", 1L, "version", 3L, relation, related));
    }

    private static SchemaRecord line(long id, long price, SchemaRecord... parts) {
        return stored(
                "Line",
                Map.of("id", id, "orderId", 1L, "price", price, "gift", true, "cost", 2L, "parts", List.of(parts)));
    }

    private static SchemaRecord note(long id, String body) {
        return stored("Note", Map.of("id", id, "orderId", 1L, "body", body));
    }

    private static SchemaRecord tagged(long... ids) {
        return order(
                "tags",
                LongStream.of(ids)
                        .mapToObj(id -> stored("Tag", Map.of("id", id)))
                        .toList());
    }

    /** What a browser posts for the page, after these names and values were typed. */
    private static Map<String, Object> typing(Object html, String... changes) {
        Map<String, Object> post =
                new LinkedHashMap<>(posted(html instanceof Form form ? form.render("/", "Save") : html));
        for (int i = 0; i < changes.length; i += 2) {
            post.put(changes[i], changes[i + 1]);
        }
        return post;
    }

    private static Document shown(Form form) {
        return page(form.render("/", "Save"));
    }

    private static List<String> rows(SchemaRecord parent, String relation, String... fields) {
        return parent.many(relation).stream()
                .map(child -> String.join(
                        " ",
                        List.of(fields).stream()
                                .map(field -> String.valueOf(child.get(field)))
                                .toList()))
                .toList();
    }

    private static List<String> lines(Form form) {
        return rows(form.record(), "lines", "id", "price");
    }

    private static List<String> errors(Form form) {
        return form.record().errorList().stream()
                .map(error -> error.field() + " " + error.code())
                .toList();
    }

    @Test
    void childrenAreLabelledRowsWithTheirKeys() {
        Document page = shown(Form.of(order));
        assertThat(page.select("#lines > fieldset > legend").eachText()).containsExactly("Line 1", "Line 2", "Line 3");
        assertThat(page.select("#lines > fieldset > [name$=.id]").eachAttr("value"))
                .containsExactly("11", "12", "");
        assertThat(page.select(".remove label").eachText()).containsExactly("Remove Line 1", "Remove Line 2");
        assertThat(page.select("[name*=orderId], [name*=cost], [name^=visits], [required]"))
                .isEmpty();
        assertThat(page.select("[id]").eachAttr("id")).doesNotHaveDuplicates();
        assertThat(page.select("label").eachAttr("for"))
                .containsExactlyElementsOf(
                        page.select("input:not([type=hidden])").eachAttr("id"));
        assertThat(page.selectFirst("button").hasAttr("name")).isFalse();
    }

    @Test
    void rowsAreChangedAddedAndRemoved() {
        Form form = Form.of(order);
        assertThat(rows(form.submit(typing(form)).record(), "lines", "id", "price", "gift", "cost"))
                .containsExactly("11 5 true 2", "12 6 true 2");
        Form after = form.submit(typing(
                form,
                "lines[0]._remove",
                "true",
                "lines[1].price",
                "7",
                "lines[1].orderId",
                "9",
                "lines[1].cost",
                "0",
                "lines[2].price",
                "8",
                "lines[2].orderId",
                "9",
                "lines[2].parts[0].name",
                "nib"));
        assertThat(errors(after)).isEmpty();
        assertThat(rows(after.record(), "lines", "id", "price", "orderId", "cost"))
                .containsExactly("12 7 1 2", "null 8 null null");
        assertThat(rows(after.record().many("lines").get(1), "parts", "name")).containsExactly("nib");
    }

    @Test
    void errorsStayInTheirRowsAfterOthersWereRemovedOrLeftBlank() {
        Form form = Form.of(order);
        Form after = form.submit(
                        typing(form, "lines[0]._remove", "true", "lines[0].price", "x", "lines[7].price", "-1"))
                .withError("lines[0].cost", "Too dear");
        Document page = shown(after);
        assertThat(page.select(".error").eachAttr("id")).containsExactly("lines[1]-error", "lines[7].price-error");
        assertThat(page.getElementById("lines[7].price").attr("aria-describedby"))
                .isEqualTo("lines[7].price-error");
        assertThat(page.select(".form-errors")).isEmpty();
        assertThat(lines(form.submit(typing(after, "lines[7].price", "1")))).containsExactly("12 6", "null 1");
    }

    @Test
    void theAddButtonGivesADraftWithAnotherRow() {
        Form form = Form.of(order);
        String button = shown(form).select("#lines > .add [name]").attr("name");
        Form draft = form.submit(typing(form, "lines[2].gift", "true", button, ""))
                .save(record -> {
                    throw new AssertionError("A draft was saved");
                });
        assertThat(List.of(draft.isDraft(), draft.isValid())).containsExactly(true, false);
        assertThat(shown(draft).select(".error, .form-errors")).isEmpty();
        assertThat(shown(draft).select("[autofocus]").eachAttr("id")).containsExactly("lines[3]");
        assertThat(form.submit(typing(draft, button, "")).rows("lines")).hasSize(5);
        assertThat(errors(form.submit(typing(draft)))).containsExactly("lines[2].price REQUIRED");
        assertThat(form.submit(typing(form, button, "")).isValid()).isFalse();
    }

    @Test
    void aChildThatSomeoneElseAddedSurvivesAndTheVersionIsThePages() {
        Map<String, Object> post = typing(Form.of(order), "lines[1]._remove", "true", "lines[2].price", "8");
        SchemaRecord now = stored(
                "Order", Map.of("id", 1L, "version", 4L, "lines", List.of(line(10, 1), line(11, 5), line(12, 6))));
        Form after = Form.of(ORDER).submit(post).editing(now);
        assertThat(errors(after)).isEmpty();
        assertThat(lines(after)).containsExactly("11 5", "null 8", "10 1");
        assertThat(after.record().get("version")).isEqualTo(3L);
        assertThat(lines(Form.of(now).submit(typing(after)))).isEqualTo(lines(after));
    }

    @Test
    void aKeyThatIsNotThisParentsIsRefusedInItsRow() {
        Form form = Form.of(order);
        for (String key : List.of("99", "11")) {
            Form after = form.submit(typing(form, "lines[1].id", key)).with("title", "New");
            assertThat(errors(after)).containsExactly("lines[1].id NOT_FOUND");
            assertThat(shown(after).select(".error").eachAttr("id")).containsExactly("lines[1]-error");
            assertThat(lines(form.submit(typing(after, "lines[1]._remove", "true"))))
                    .containsExactly("11 5", "12 6");
        }
        // With no record to edit, the key is left for the write to judge.
        assertThat(lines(Form.of(ORDER).submit(Map.of("lines[0].id", "11", "lines[0].price", "1"))))
                .containsExactly("11 1");
    }

    @Test
    void whatThePageLeavesOutIsUntouched() {
        assertThat(Form.of(order).submit(Map.of("title", "A")).record().isSupplied("lines"))
                .isFalse();
        assertThat(lines(Form.of(order).submit(Map.of("lines", "")))).containsExactly("11 5", "12 6");
        Form ofShape = Form.of(SCHEMAS.get("Retitle"))
                .submit(Map.of("title", "A", "lines[0].id", "11", "lines[0]._remove", "true"))
                .editing(order);
        assertThat(ofShape.record().isSupplied("lines")).isFalse();
        SchemaRecord unloaded = Fixtures.stored(ORDER, Map.of("id", 1));
        Form form = Form.of(unloaded).withOptions("lines.price", Map.of(1, "One"));
        assertThat(form.state(List.of(form.fields("title"))).toString()).doesNotContain("lines");
    }

    @Test
    void aHasOneIsAGroup() {
        Form form = Form.of(order("note", note(5, "Old")));
        assertThat(form.submit(typing(form, "note.body", "New")).record().one("note"))
                .containsAllEntriesOf(Map.of("id", 5L, "body", "New"));
        SchemaRecord removed = form.submit(typing(form, "note._remove", "true")).record();
        assertThat(removed.isSupplied("note")).isTrue();
        assertThat(removed.one("note")).isNull();
        assertThat(shown(form.submit(typing(form, "note.body", "")))
                        .select(".error")
                        .eachAttr("id"))
                .containsExactly("note.body-error");

        Form without = Form.of(order("lines", List.of()));
        assertThat(without.submit(typing(without)).record().one("note")).isNull();
        assertThat(form.submit(typing(without)).record().one("note")).containsEntry("body", "Old");
        Form overtaken = form.submit(typing(without, "note.body", "Mine"));
        assertThat(errors(overtaken)).containsExactly("note STALE");
        assertThat(form.submit(typing(overtaken)).record().one("note"))
                .containsAllEntriesOf(Map.of("id", 5L, "body", "Mine"));
    }

    @Test
    void aThroughRelationIsAMultipleChoiceOfWhichOnlyChangesCount() {
        Form form = Form.of(tagged(1, 2, 5)).withOptions("tags", Map.of(1, "Red", 2, "Blue", 3, "Green", 4, "Grey"));
        assertThat(shown(form).select("#tags [checked] + label").eachText())
                .containsExactlyInAnyOrder("Red", "Blue", "5");
        Map<String, Object> post = typing(form);
        post.put("tags", List.of("2", "3", "5"));
        assertThat(Form.of(tagged(1, 2, 4)).submit(post).record().get("tags")).isEqualTo(List.of(2L, 4L, 3L));
        post.remove("tags");
        assertThat(form.submit(post).record().get("tags")).isEqualTo(List.of());
        assertThat(form.submit(Map.of("tags", "3")).record().get("tags")).isEqualTo(List.of(3L));
        assertThat(shown(form.submit(Map.of("tags", "x"))).select(".error").eachAttr("id"))
                .containsExactly("tags-error");

        Html oneBox = form.input("tags", Map.of("value", "1"));
        post = typing(form.state(List.of(oneBox)));
        assertThat(form.submit(post).record().get("tags")).isEqualTo(List.of(2L, 5L));
    }

    @Test
    void aNaturalKeyIsFixedOnceStored() {
        Form form = Form.of(
                order("labels", List.of(stored("Label", Map.of("orderId", 1L, "language", "en", "word", "Pen")))));
        assertThat(shown(form).select("[readonly]").eachAttr("name")).containsExactly("labels[0].language");
        Form after = form.submit(
                typing(form, "labels[0].language", "fr", "labels[0].word", "Quill", "labels[1].language", "de"));
        assertThat(rows(after.record(), "labels", "language", "word")).containsExactly("en Quill", "de null");
        after = form.submit(Map.of("labels[0].language", "en", "labels[0]._remove", "true"));
        assertThat(after.record().many("labels")).isEmpty();
    }

    @Test
    void aChildsVersionGuardsItsChangeAndItsRemoval() {
        Map<String, Object> part = new HashMap<>(Map.of("id", 7L, "lineId", 11L, "name", "nib", "version", 0L));
        Form form = Form.of(order("lines", List.of(line(11, 5, stored("Part", part)))));
        Map<String, Object> post = typing(form, "lines[0].parts[0]._remove", "true");
        assertThat(form.submit(post).record().many("lines").get(0).many("parts"))
                .isEmpty();
        part.put("version", 1L);
        Form now = Form.of(order("lines", List.of(line(11, 5, stored("Part", part)))));
        assertThat(rows(now.submit(post).record().many("lines").get(0), "parts", "id", "version"))
                .containsExactly("7 0");
    }

    @Test
    void childrenThatTheApplicationPrefilledAreEditedInPlace() {
        Form form = Form.of(ORDER).with("lines", List.of(Map.of("price", 1), Map.of("price", 2, "cost", 9)));
        Form after = form.submit(typing(form, "lines[0]._remove", "true", "lines[1].price", "3"));
        assertThat(rows(after.record(), "lines", "price", "cost")).containsExactly("3 9");
        assertThat(rows(form.submit(typing(after)).record(), "lines", "price", "cost"))
                .containsExactly("3 9");
    }

    @Test
    void aSchemaThatOwnsItselfGrowsALevelOnRequest() {
        Form form = Form.of(SCHEMAS.get("Node"));
        assertThat(shown(form.submit(typing(form))).select("[type=text]").eachAttr("name"))
                .containsExactly("name", "children[0].name");
        Form draft = form.submit(typing(form, "children[0].children._add", ""));
        Form after = form.submit(typing(draft, "children[0].children[0].name", "Leaf"));
        assertThat(shown(draft).getElementById("children[0].children[0].name")).isNotNull();
        assertThat(rows(after.record().many("children").get(0), "children", "name"))
                .containsExactly("Leaf");
    }

    @Test
    void rowsAreLimitedInNumberAndDepth() {
        Map<String, String> post = new HashMap<>();
        IntStream.range(0, 500).forEach(i -> post.put("lines[" + i + "].parts[0].name", "nib"));
        IntStream.range(0, 500).forEach(i -> post.put("lines[" + i + "].price", "1"));
        assertThat(Form.of(ORDER).submit(post).isValid()).isTrue();
        post.put("lines[999999999].price", "1");
        Form form = Form.of(ORDER).submit(post).editing(order).with("title", "A");
        assertThat(shown(form).select("#lines-error").text()).isEqualTo("Lines must have at most 1000 items");
        assertThat(form.rows("lines")).hasSize(3);
        assertThat(errors(Form.of(SCHEMAS.get("Node")).submit(Map.of("children[0].".repeat(250) + "name", "A"))))
                .containsExactly("children TYPE");
    }

    @Test
    void aPageLaidOutByHandGetsItsKeysAndKeepsTheBoxesThatItLacks() {
        TemplateEngine engine = new TemplateEngine();
        engine.addDialect(new RubricDialect());
        Form form = Form.of(order);
        String html = engine.process("""
                <form r:record="${form}" method="post">
                    <fieldset th:each="row : ${form.rows('lines')}">
                        <r:control field="|${row}.price|"/>
                        <r:error field="${row}"/>
                        <r:remove field="${row}"/>
                    </fieldset>
                    <r:add field="lines" class="wide"/>
                </form>""", new Context(Locale.US, Map.of("form", form)));
        assertThat(page(html).select(".add.wide [name]").text()).isEqualTo("Add Line");
        assertThat(page(html).select(".remove")).hasSize(2);
        Form after = form.submit(typing(html, "lines[0]._remove", "true", "lines[1].price", "7"));
        assertThat(rows(after.record(), "lines", "id", "price", "gift")).containsExactly("12 7 true");
        assertThatThrownBy(() -> form.addButton("note")).hasMessageContaining("not an owned hasMany");
        assertThatThrownBy(() -> form.removeBox("lines")).hasMessageContaining("cannot be removed");
    }
}
