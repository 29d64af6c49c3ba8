package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is declared in Java loads to the same schemas as its text. */
class JavaDeclarationTest {
    private static final String OTHERS = """
            @schema Tag { id: int }
            @schema ItemTag { id: int, item: belongsTo(Item, required), tag: belongsTo(Tag, required) }
            @schema Note { id: int, item: belongsTo(Item, unique) }
            @shape Cash { kind: string(required, const: "cash") }
            @shape Card { kind: string(required, const: "card") }
            @shape Extra { more: int }
            """;
    private static final String FIELDS = "id: int, code: string(required), size: int";
    private static final Declaration ITEM = Declaration.schema("Item")
            .field("id", FieldType.of("int"))
            .field("code", FieldType.of("string").required())
            .field("size", FieldType.of("int"));

    static Stream<Arguments> types() {
        return Stream.of(
                arguments(
                        FieldType.of("int").exclusiveMin(-1).exclusiveMax(9), "int(exclusiveMin: -1, exclusiveMax: 9)"),
                arguments(
                        FieldType.of("date").exclusiveMin(LocalDate.of(2030, 1, 2)),
                        "date(exclusiveMin: \"2030-01-02\")"),
                arguments(FieldType.of("string").format("ipv4"), "string(format: \"ipv4\")"),
                arguments(FieldType.of("string").oneOf("a", "b\"c"), "string(oneOf: [\"a\", \"b\\\"c\"])"),
                arguments(FieldType.of("decimal").precision(7, 2), "decimal(precision: 7, scale: 2)"),
                arguments(FieldType.of("decimal").scale(3), "decimal(scale: 3)"),
                arguments(FieldType.listOf(FieldType.of("int")).nullableItems(), "list(int, nullableItems)"),
                arguments(FieldType.of("string").coerce("trim", "lower"), "string(coerce: [\"trim\", \"lower\"])"),
                arguments(FieldType.of("int").strict(true).readOnly(), "int(strict: true, readOnly)"),
                arguments(FieldType.of("int").references("Tag").index(true), "int(references: Tag, index: true)"),
                arguments(FieldType.belongsTo("Tag").index(false), "belongsTo(Tag, index: false)"),
                arguments(
                        FieldType.of("int").column("Old \"x\"").was("older"),
                        "int(column: \"Old \\\"x\\\"\", was: \"older\")"),
                arguments(FieldType.hasOne("Note"), "hasOne(Note)"),
                arguments(FieldType.hasMany("Tag").through("ItemTag"), "hasMany(Tag, through: ItemTag)"));
    }

    @ParameterizedTest
    @MethodSource("types")
    void aFieldType(FieldType type, String text) {
        assertSame("@schema Item { " + FIELDS + ", value: " + text + " }", ITEM.field("value", type));
    }

    static Stream<Arguments> directives() {
        return Stream.of(
                arguments(ITEM.table("Stock items"), "@table(\"Stock items\")"),
                arguments(ITEM.unique("code", "size"), "@unique(code, size)"),
                arguments(ITEM.index("size", "code"), "@index(size, code)"),
                arguments(ITEM.idStart(10001), "@idStart(10001)"),
                arguments(ITEM.softDelete().version(), "@softDelete, @version"),
                arguments(ITEM.strict(), "@strict"),
                arguments(ITEM.check("Not \"big\"", "size < 9"), "@check(\"Not \\\"big\\\"\", size < 9)"),
                arguments(ITEM.scope("big", "size > 5"), "@scope(big, size > 5)"),
                arguments(ITEM.defaultScope("size is not null"), "@defaultScope(size is not null)"));
    }

    @ParameterizedTest
    @MethodSource("directives")
    void aDirective(Declaration item, String text) {
        assertSame("@schema Item { " + FIELDS + ", " + text + " }", item);
    }

    static Stream<Arguments> declarations() {
        Declaration other = Declaration.schema("Other");
        Declaration derived = Declaration.derived("Other", "Item");
        return Stream.of(
                arguments(Declaration.enumeration("Other", "a", "b c"), "@enum Other { \"a\", \"b c\" }"),
                arguments(Declaration.union("Other", "kind", "Cash", "Card"), "@union Other(on: kind) { Cash, Card }"),
                arguments(
                        other.field("n", FieldType.of("int").primary().auto(true)),
                        "@schema Other { n: int(primary, auto: true) }"),
                arguments(other.field("id", FieldType.of("int").auto(false)), "@schema Other { id: int(auto: false) }"),
                arguments(
                        other.field("a", FieldType.of("int"))
                                .field("b", FieldType.of("int"))
                                .primary("b", "a"),
                        "@schema Other { a: int, b: int, @primary(b, a) }"),
                arguments(
                        other.field("id", FieldType.of("int")).table("others").external("com.acme.Other"),
                        "@schema Other { id: int, @table(\"others\"), @external(\"com.acme.Other\") }"),
                arguments(
                        derived.omit("code").required("size").extend("Extra"),
                        "let Other = Item.omit(code).required(size).extend(Extra)"),
                arguments(derived.required(), "let Other = Item.required()"));
    }

    @ParameterizedTest
    @MethodSource("declarations")
    void aDeclaration(Declaration other, String text) {
        assertSame("@schema Item { " + FIELDS + " }\n" + text, ITEM, other);
    }

    @Test
    void javaValuesKeepTheirMeaning() {
        Schema shape = Schemas.builder()
                .declare(Declaration.shape("Values")
                        .field("text", FieldType.of("string").pattern("\\d+/\"[a-z]\""))
                        .field("tiny", FieldType.of("float").oneOf(0.5, 1e-7))
                        .field("round", FieldType.of("decimal").constant(new BigDecimal("1E+3")))
                        .field("loose", FieldType.of("int").strict(false)))
                .build()
                .get("Values");

        assertThat(shape.ok(Map.of("text", "12/\"a\"", "tiny", "0.0000001", "round", 1000, "loose", "7")))
                .isTrue();
        assertThat(shape.record(Map.of("text", "d/\"a\"", "tiny", 1, "round", 1))
                        .validate()
                        .errors())
                .containsOnlyKeys("text", "tiny", "round");
    }

    @Test
    void aDeclarationHasItsName() {
        assertThat(ITEM.name()).isEqualTo("Item");
        assertThat(Declaration.derived("Patch", "Item").partial().name()).isEqualTo("Patch");
    }

    private static void assertSame(String text, Declaration... declarations) {
        Schemas declared = Schemas.builder()
                .text("others.schema", OTHERS)
                .declare(declarations)
                .build();

        assertThat(declared.print().lines())
                .containsExactlyElementsOf(
                        Schemas.parse(OTHERS + text).print().lines().toList());
    }
}
