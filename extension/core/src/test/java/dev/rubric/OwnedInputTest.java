package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Children as part of a record's input. */
class OwnedInputTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Order {
                id: int
                lines: hasMany(Line, owned, orderBy: ["position desc", id])
                note: hasOne(Note, owned)
                tags: hasMany(Tag, through: OrderTag, owned)
                payments: hasMany(Payment)
            }
            @schema Line { id: int, order: belongsTo(Order, required), position: int(required), price: money(min: 0), cost: money(readOnly) }
            @schema Note { id: int, order: belongsTo(Order, required, unique), text: string(required) }
            @schema Tag { id: int }
            @schema OrderTag { order: belongsTo(Order), tag: belongsTo(Tag), @primary(order, tag) }
            @schema Payment { id: int, order: belongsTo(Order) }
            @schema Folder { id: int, parent: belongsTo(Folder), folders: hasMany(Folder, owned) }
            """);
    private static final Schema ORDER = SCHEMAS.get("Order");

    @Test
    void childrenAreRecordsThatNeedNoParentKey() {
        SchemaRecord order = ORDER.parse(Map.of(
                "lines", List.of(Map.of("position", "1", "orderId", 99)),
                "note", Map.of("text", "hi"),
                "tags", List.of("3", Map.of("id", 4)),
                "payments", List.of(Map.of())));
        assertThat(order.many("lines").get(0).get("position")).isEqualTo(1L);
        assertThat(order.get("note.text")).isEqualTo("hi");
        assertThat(order.isSupplied("payments")).isFalse();
        assertThat(ORDER.recordFromJson(order.toJson()).toJson())
                .isEqualTo(ORDER.record(order).toJson())
                .isEqualTo("{\"lines\":[{\"position\":1}],\"note\":{\"text\":\"hi\"},\"tags\":[3,4]}");
    }

    @Test
    void everyErrorHasItsPath() {
        SchemaRecord order = ORDER.record(Map.of(
                        "lines", List.of(Map.of("position", 1, "price", -1), Map.of(), "x", Map.of("id", 7)),
                        "note", Map.of(),
                        "tags", List.of(1, "x")))
                .validate();
        assertThat(order.errorList())
                .extracting(ValidationError::field, ValidationError::code)
                .containsExactly(
                        tuple("lines[0].price", "MIN_VALUE"),
                        tuple("lines[1].position", "REQUIRED"),
                        tuple("lines[2]", "TYPE"),
                        tuple("note.text", "REQUIRED"),
                        tuple("tags[1]", "TYPE"));
        assertThat(order.error("tags[1]")).isEqualTo("Item 2 of Tags must be a whole number");
    }

    @Test
    void nullIsNoListAndNoChild() {
        SchemaRecord order = ORDER.record(Map.of());
        assertThat(order.set("lines", null).errorCode("lines")).isEqualTo("TYPE");
        assertThat(order.set("note", null).isValid()).isTrue();
        assertThat(order.set("note", null).set("lines", List.of()).toJson()).contains("\"note\":null", "\"lines\":[]");
    }

    @Test
    void aClientNamesAChildAndSetsNoOtherReadOnlyField() {
        SchemaRecord order =
                ORDER.recordFromRequest(Map.of("id", 1, "lines", List.of(Map.of("id", 7, "cost", 1, "orderId", 2))));
        assertThat(order.toJson()).isEqualTo("{\"lines\":[{\"id\":7}]}");
    }

    @Test
    void aTreeHasALimitedDepth() {
        Map<String, Object> folder = new HashMap<>();
        folder.put("folders", List.of(folder));
        assertThat(SCHEMAS.get("Folder").record(folder).validate().errorList())
                .singleElement()
                .satisfies(error -> assertThat(error.code()).isEqualTo("TYPE"));
    }

    @Test
    void theDeclarationIsChecked() {
        assertThat(ORDER.descriptor().relations())
                .extracting(RelationDescriptor::isOwned)
                .containsExactly(true, true, true, false);
        assertThat(FieldType.hasMany("Line").owned().orderBy("position desc"))
                .hasToString("hasMany(Line, owned, orderBy: [\"position desc\"])");
        assertThatThrownBy(() -> Schemas.parse("""
                        @schema A { id: int, x: hasMany(B, owned, orderBy: nme), y: hasMany(B, owned), z: hasMany(C, owned) }
                        @schema B { id: int, name: string, a: belongsTo(A, owned) }
                        @schema C { a: belongsTo(A), @view }
                        """))
                .hasMessageContainingAll(
                        "did you mean `name`", "`x` already owns", "does not write `C`", "`owned` does not fit");
    }
}
