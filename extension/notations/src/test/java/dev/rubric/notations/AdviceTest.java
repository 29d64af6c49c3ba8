package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake that the resolver finds is explained in the notation of its file. A slash stands for a line break. */
class AdviceTest {
    private static final String SCHEMA_SYNTAX =
            "@include|@schema|@table|belongsTo|const:|column:|by:|auto:|`min`|`max`|what fits here|enum\\(";

    private static void assertAdvises(String file, String text, String words) {
        assertThat(Reading.mistakes(file, text.replace(" / ", "\n")))
                .extracting(mistake -> mistake.problem() + "; " + mistake.mend())
                .anySatisfy(said -> assertThat(said).contains(words))
                .allSatisfy(said -> assertThat(said).doesNotContainPattern(SCHEMA_SYNTAX));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '^', textBlock = """
            M = schema :mixin; a? / A = schema; m? M => write `@mixin M`
            S = schema; a? / A = schema; @mixin S => declare it as `schema :mixin`
            M = schema :mixin; @mixin M / A = schema; @mixin M => one of these `@mixin` lines
            S = schema; a? / A = schema :model; @belongs_to S => declare it as `schema :model`
            B = schema :model; a? / A = schema :model; @has_many B => add `@belongs_to A` to `B`
            A = schema :model; id! uuid; @idStart 5 => the model's own `id`
            A = schema :model; id! string, ..5 => allow it that length
            A = schema :model; xmin? => rename the field
            A = schema :model; aB?; a_b? => rename one
            Box = schema :model; a? / Boxe = schema :model; a? => rename one
            A = schema; n? Integer => did you mean `integer`?
            A = schema; n? Array => did you mean `Type[]`?
            A = schema; n? Money => use a schema's name, or one of: string
            A = schema; n? Unheard => number, integer, boolean, date, datetime, json, any, A
            A = schema; n? integer, 5..1 => the lower bound is above the upper one
            A = schema; n? string, 1.5.. => a range cannot have this value
            A = schema; n? integer, 1.5.. => the field's type, `integer`
            A = schema; n? integer, /a/ => a regex does not fit `integer`; remove it
            B = schema; a? / A = schema; b? B, 1..2 => a range does not fit `B`
            A = schema; n? /a(?=b)/ => a length limit
            A = schema; k! "a" / B = schema; n? / U = schema :union; @on :k; A; B => give it `k! "..."`
            A = schema; k! "a" / B = schema; k! "a" / U = schema :union; @on :k; A; B => its own string literal
            A = schema :model; int?; @index imt => did you mean `int`?
            """)
    void rip(String text, String words) {
        assertAdvises("a.rip", text, words);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '^', textBlock = """
            type is int /     must be at least 5 /     must be at most 1 => the lower bound is above the upper one
            type is unheard => text, number, array, A
            type is lst => did you mean `array`?
            type is enum => `must be one of ["a", "b"]`
            type is belongsTo => `relationship is "Name" by name_id`
            type is string /     must match pattern "(?=a)" => a length limit
            type is int /     references "B" / record "B": /   field "n": /     type is int => that is the `primary key`
            """)
    void english(String phrases, String words) {
        assertAdvises("a.ai", "record \"A\": /   field \"x\": /     " + phrases, words);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '^', textBlock = """
            Str {minLength: -1} => a bound cannot have this value
            Int {min: "x"} => the field's type, `Int`
            String => did you mean `Str`?
            Unheard => use one of: Int, Float, Str, Bool, List[Type]
            enum => `Str {oneOf:
            belongsTo => a struct has no relations
            uuid {pattern: "a"} => `pattern` does not fit `uuid`; remove it
            """)
    void structs(String type, String words) {
        assertAdvises("a.amino", "struct A { x: " + type + " }", words);
    }
}
