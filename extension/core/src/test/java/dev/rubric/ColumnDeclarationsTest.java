package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The declarations that describe a column beyond its Java type. */
class ColumnDeclarationsTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @enum Stage { "draft", sent(was: "posted") }
            @schema Country { id: int, code: string(required, unique, max: 2), tasks: hasMany(Task) }
            @schema Line { orderId: int, lineNo: int(sqlType: "serial"), tasks: hasMany(Task, by: line), @primary(orderId, lineNo) }
            @schema Task {
                id: int
                state: enum("open", "closed"(was: "done"))(required, sqlType: "task_state")
                stages: list(Stage, sqlType: "sales.\\"Stage\\"[]")
                codes: list(string, sqlType: "varchar(3)[]")
                marks: list(int, sqlType: "smallint[]")
                origin: string(sqlType: "inet")
                token: uuid(required, sqlDefault: "gen_random_uuid()")
                search: string(sqlType: "tsvector", sqlGenerated: "to_tsvector('simple', login)")
                login: string(unique, ignoreCase, collation: "C")
                extra: json(default: {})
                country: belongsTo(Country, by: countryCode, to: code, onUpdate: cascade, deferrable: deferred)
                line: belongsTo(Line, by: [orderId, lineNo])
                @unique(origin, token, nulls: equal, where: state == "open")
                @unique(orderId, token, deferrable)
                @index(codes, using: "gin")
                @index(sql: "lower(login), token DESC")
            }
            @schema OpenTask { id: int(primary: false), country: belongsTo(Country), @view("open_tasks") }
            """);
    private static final Schema TASK = SCHEMAS.get("Task");

    @Test
    void printsAsTextThatLoadsToTheSame() {
        assertThat(Schemas.parse(SCHEMAS.print()).print())
                .isEqualTo(SCHEMAS.print())
                .contains("enum(\"open\", \"closed\"(was: \"done\"))(required", "\"sent\"(was: \"posted\")");
    }

    @Test
    void whatTheDatabaseFillsIsNotAskedOfTheInput() {
        assertThat(TASK.record(Map.of()).validate().errors()).containsOnlyKeys("state");
        assertThat(SCHEMAS.get("Line").record(Map.of()).validate().errors()).containsOnlyKeys("orderId");
        assertThat(TASK.recordFromRequest(Map.of("search", "x")).containsKey("search"))
                .isFalse();
        assertThat(TASK.descriptor().fields().stream().filter(FieldDescriptor::isFilledByDatabase))
                .extracting(FieldDescriptor::name, FieldDescriptor::isGenerated)
                .containsExactly(tuple("token", false), tuple("search", true));
    }

    @Test
    void anArraysItemsAreHeldToItsElementType() {
        SchemaRecord task = TASK.record(
                        Map.of("state", "open", "codes", List.of("abc", "abcd"), "marks", List.of(40_000)))
                .validate();
        assertThat(task.errorList())
                .extracting(ValidationError::field, ValidationError::code)
                .containsExactly(tuple("codes[1]", "MAX_LENGTH"), tuple("marks[0]", "MAX_VALUE"));
    }

    @Test
    void emptyTextIsAJsonValueAndNoAddress() {
        SchemaRecord task = TASK.parse(Map.of("state", "open", "extra", "", "origin", ""));
        assertThat(task.get("extra")).isEqualTo("");
        assertThat(task.get("origin")).isNull();
    }

    @Test
    void aReferenceTakesTheTypesOfTheKeyThatItNames() {
        RelationDescriptor line =
                SCHEMAS.get("Line").descriptor().findRelation("tasks").orElseThrow();
        RelationDescriptor country = TASK.descriptor().findRelation("country").orElseThrow();
        assertThat(line.foreignKey()).extracting(FieldDescriptor::name).containsExactly("orderId", "lineNo");
        assertThat(country.referredKey()).extracting(FieldDescriptor::name).containsExactly("code");
        assertThat(TASK.record(Map.of("countryCode", "NOR")).validate().errorCode("countryCode"))
                .isEqualTo("MAX_LENGTH");
        assertThat(TASK.descriptor().field("login").ignoresCase()).isTrue();
    }

    @Test
    void aViewIsAnEntityThatNeedsNoKey() {
        SchemaDescriptor view = SCHEMAS.get("OpenTask").descriptor();
        assertThat(view.isView()).isTrue();
        assertThat(view.primaryKey()).isEmpty();
        assertThat(view.table()).contains("open_tasks");
    }

    @Test
    void theJavaBuilderSaysTheSame() {
        Schemas built = Schemas.builder()
                .declare(
                        Declaration.schema("Seat")
                                .field("id", FieldType.of("int"))
                                .field(
                                        "row",
                                        FieldType.of("string")
                                                .ignoreCase()
                                                .collation("C")
                                                .unique())
                                .field("a", FieldType.of("int").sqlDefault("1 + 1"))
                                .field("b", FieldType.of("int").sqlGenerated("a * 2"))
                                .field(
                                        "next",
                                        FieldType.belongsTo("Seat")
                                                .by(List.of("x", "y"))
                                                .to("a", "b")
                                                .onUpdate("cascade")
                                                .deferrable(true))
                                .unique(List.of("a", "b"), "nulls: equal")
                                .index(List.of(), "sql: \"a DESC\""),
                        Declaration.schema("Free")
                                .field("row", FieldType.of("string"))
                                .view("free", "hall"))
                .build();
        assertThat(built.print()).isEqualTo("""
                @schema Seat {
                    id: int
                    row: string(ignoreCase, collation: "C", unique)
                    a: int(sqlDefault: "1 + 1")
                    b: int(sqlGenerated: "a * 2")
                    next: belongsTo(Seat, by: [x, y], to: [a, b], onUpdate: cascade, deferrable: deferred)
                    @unique(a, b, nulls: equal)
                    @index(sql: "a DESC")
                }

                @schema Free {
                    row: string
                    @view("free", schema: "hall")
                }
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            a: int(sqlType: "inet")                                   | `inet` holds `string`
            a: string(sqlType: "text[]")                              | an array needs a `list(...)`
            a: list(int, sqlType: "text[]")                           | does not fit `list(int)`
            a: list(list(int), sqlType: "int4[]")                     | an array holds single values
            a: string(sqlType: "x; DROP TABLE y")                     | unknown sqlType
            a: string(sqlType: "x(1)); --")                           | unknown sqlType
            a: int(default: 1, sqlDefault: "2")                       | both give this field's value
            a: int(sqlDefault: 2)                                     | `sqlDefault` needs SQL
            a: int(ignoreCase)                                        | `ignoreCase` does not fit `int`
            a: string(ignoreCase)                                     | `a` is in none
            a: uuid(auto)                                             | use `sqlDefault`
            a: int, @unique(a, deferrable, where: a > 1)              | cannot defer
            a: int, @unique(a, nulls: same)                           | unknown choice `same`
            a: int, @index(a, sql: "a")                               | fields or `sql`, not both
            a: int, b: belongsTo(T, to: a)                            | not a key of `T`
            b: belongsTo(T, by: [x, y])                               | which these fields do not match
            b: belongsTo(T, required, onUpdate: setNull)              | cannot clear a required field
            a: enum("x")(sqlType: "e"), b: enum("y")(sqlType: "e")    | other values
            a: enum("x", "y"(was: "x"))                               | the former value of one member
            a: string(sqlType: "inet"), @check("m", a > "1")          | `>` does not fit
            a: int, @view, @index(a)                                  | does not fit a `@view`
            """)
    void aMistakeNamesItsFix(String members, String message) {
        assertThatThrownBy(() -> Schemas.parse("@schema T { id: int, " + members + " }"))
                .isInstanceOf(DeclarationException.class)
                .hasMessageContaining(message);
    }
}
