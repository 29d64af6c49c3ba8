package dev.rubric.forms;

import static dev.rubric.forms.Fixtures.element;
import static dev.rubric.forms.Fixtures.page;
import static dev.rubric.forms.Fixtures.posted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnFormsTest {
    record Sku(String code) {
        Sku {
            if (!code.startsWith("S")) {
                throw new IllegalArgumentException(code);
            }
        }
    }

    private static final Schemas SCHEMAS = Schemas.builder()
            .type("sku", "string", Sku.class, Sku::new, Sku::code)
            .text("columns.schema", """
                    @schema Line { orderId: int, lineNo: int, @primary(orderId, lineNo) }
                    @schema Task {
                        id: int
                        title: string
                        token: uuid(required, sqlDefault: "gen_random_uuid()")
                        note: string(sqlDefault: "current_user")
                        size: int(sqlGenerated: "length(title)")
                        code: sku
                        extra: json
                        orderId: int
                        lineNo: int
                        line: belongsTo(Line, by: [orderId, lineNo])
                    }
                    @schema Lease {
                        id: int
                        title: string
                        until: datetime
                        ends: time
                        amount: decimal
                        extra: json(required)
                        notes: list(string)
                        grid: list(int, sqlType: "bigint[]")
                        tags: list(string, nullableItems, sqlType: "text[]")
                        days: list(enum("mon", "tue"), sqlType: "day[]")
                    }
                    let Terms = Lease.pick(title, until, amount, extra)
                    @schema Total { id: int(primary: false), amount: int, @view("totals") }
                    """)
            .build();
    private static final Schema TASK = SCHEMAS.get("Task");

    private static SchemaRecord stored(String name, Object... values) {
        CompiledSchema schema = CompiledSchema.of(SCHEMAS.get(name));
        boolean[] all = new boolean[values.length];
        Arrays.fill(all, true);
        ArrayRecord read = ArrayRecord.of(RecordAccess.fromStoredRow(schema, values, all));
        return schema.stored(IntStream.range(0, all.length).mapToObj(read::slot).toArray(), null);
    }

    private static List<String> changed(Form form) {
        ArrayRecord record = ArrayRecord.of(form.record());
        return record.schema().fields().stream()
                .filter(field -> record.isChanged(record.schema().field(field).index()))
                .toList();
    }

    @Test
    void whatTheDatabaseFillsIsNotAskedFor() {
        Html html = Form.of(TASK).render("/", "Save");
        assertThat(page(html).select("[required], [name=size]")).isEmpty();
        assertThat(posted(html)).containsKeys("token", "note", "orderId", "lineNo");

        Form form = Form.of(TASK).submit(Map.of("title", "", "token", "", "note", " ", "size", "7"));
        assertThat(form.isValid()).isTrue();
        assertThat(changed(form)).contains("title").doesNotContain("token", "note", "size");

        Form edit = Form.of(Fixtures.stored(TASK, Map.of("id", 1, "note", "mine")));
        assertThat(changed(edit.submit(Map.of("note", "")))).containsExactly("note");
    }

    @Test
    void aBlankJsonControlIsNullAndEmptyTextIsAValue() {
        assertThat(RecordAccess.held(Form.of(TASK).submit(Map.of("extra", " ")).record(), "extra"))
                .isNull();
        assertThat(RecordAccess.held(
                        Form.of(TASK).submit(Map.of("extra", "null")).record(), "extra"))
                .isNull();
        assertThat(Form.of(TASK).submit(Map.of("extra", "\"\"")).record().get("extra"))
                .isEqualTo("");
    }

    @Test
    void editingOneFieldLeavesWhatNoControlCanSay() {
        Object jsonNull = SpecialValues.jsonNull();
        SchemaRecord lease = stored(
                "Lease",
                1,
                "Old",
                "infinity",
                "24:00:00",
                "NaN",
                jsonNull,
                jsonNull,
                "{{1,2},{3,4}}",
                Arrays.asList("", null, "a"),
                List.of("tue", "mon", "tue"));
        assertThat(element(Form.of(lease).input("until")).attr("type")).isEqualTo("text");
        assertThat(element(Form.of(lease).input("grid")).hasAttr("readonly")).isTrue();

        for (Form form : List.of(Form.of(lease), Form.of(SCHEMAS.get("Terms")).editing(lease))) {
            Map<String, List<String>> post = posted(form.render("/", "Save"));
            assertThat(post.get("until")).containsExactly("infinity");
            post.put("title", List.of("New"));
            assertThat(form.submit(post).record().errorList()).isEmpty();
            assertThat(changed(form.submit(post))).containsExactly("title");

            post.put("amount", List.of("2"));
            assertThat(changed(form.submit(post))).containsExactly("title", "amount");
        }
    }

    @Test
    void anApplicationsTypeIsEditedAsItsBaseValue() {
        Form form = Form.of(TASK).submit(Map.of("code", "S1"));
        assertThat(form.record().get("code")).isEqualTo(new Sku("S1"));
        assertThat(element(Form.of(form.record()).input("code")).attr("value")).isEqualTo("S1");
        assertThat(Form.of(TASK).submit(Map.of("code", "X")).record().errorCode("code"))
                .isEqualTo("FORMAT");

        Html select = form.withOptions("code", Map.of(new Sku("S1"), "One")).select("code");
        assertThat(page(select).select("option[selected][value=S1]").text()).isEqualTo("One");
    }

    @Test
    void aRowOfAViewWithNoKeyCanBeShown() {
        assertThat(posted(Form.of(stored("Total", 1, 2)).fields())).containsEntry("amount", List.of("2"));
    }
}
