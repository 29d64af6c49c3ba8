package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnglishTest {
    static final String RECORDS = """
            app "library":
              starts at page "home"

            frame is "members":
              backend "memory"

            record is "Branch":
              frame is "branches"
              fields:
                code:
                  type "int"
                  primary_key true
                type:
                  type "number"
                  required true
                  default 1.5
                opened:
                  type "datetime"
                  default "now"

            record "Member":
              field "id" as id:
                type is uuid
                primary key

              field "Card number" as card:   # printed on it
                must match pattern "\\d+"
                type is "string"
                must be present
                must have length at least 2
                must be unique within "Branch"
                must be unique within "Area"
                scope field is region_id

              field "branch_id" as branch_id:
                type is int
                references "Branch"
                required is false

              field "region_id" as region_id:
                type is int
                must be one of [1,
                  2]

              field "Fine" as fine:
                type is decimal
                must be unique
                must be at least -0.50
                must be at most 10

              field "loans" as loans:
                type is array
                must have length at most 5

              field "branch" as branch:
                relationship is "Branch" by branch_id

            report "weekly":
              shows "Member"
            flow "join":
              step is "save":
                record "Member"
            """;

    @Test
    void bothStylesOfRecordAreReadAndOtherBlocksSkipped() {
        Reading.assertMeans("a.ai", RECORDS, """
                @schema Branch { code: int(primary), type: float(required, default: 1.5), opened: datetime(default: now) }
                @schema Member {
                    id: uuid(primary)
                    card: string(required, unique: branch_id, pattern: /\\d+/, min: 2) | {title: "Card number"}
                    branch_id: int(references: Branch)
                    region_id: int(oneOf: [1, 2])
                    fine: decimal(unique, min: -0.50, max: 10)
                    loans: list(any, nullableItems, max: 5)
                    branch: belongsTo(Branch, by: branch_id)
                    @unique(card, region_id)
                }
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '\u00ab', textBlock = """
            type is string /     ^must be at least 1 => it applies to numbers
            type is int /     ^must have length at most 1 => it applies to strings and arrays
            type is json /     ^must be one of [1] => strings, booleans and numbers
            type is int /     ^must match pattern "a" => it applies to strings
            type is int /     must be at least ^limit => takes a literal number
            type is int /     must be one of ^[] => at least one value
            type is string /     must match pattern ^"(" => bad pattern
            type is string /     ^must be uniqe => did you mean `must be unique`?
            type is string /     must be unique within ^"Team" => add a field `team_id`
            type is int /     ^scope field is id => put it after `must be unique within`
            type is int /     references ^"B" => unknown schema `B`
            type is ^strng => did you mean `string`?
            type is int /     ^type is int => says this twice
            type is int /     must be present /     ^required is false => both to be and not to be
            relationship is "A" by ^id => not a foreign key to A
            relationship is "A" by ^owner_id => unknown field
            """)
    void eachMistakeInAFieldHasItsPlaceAndFix(String rules, String words) {
        Reading.assertRefuses(
                "a.ai", "record \"A\":\n  field \"id\":\n    type is int\n  field \"x\":\n    " + rules, words);
    }

    @Test
    void aRecordWithNoKeyGetsOneOnlyIfItNeedsATable() {
        Reading.assertMeans(
                "a.ai", """
                record "Place":
                  field "city":
                    type is string
                record "Badge":
                  field "code":
                    type is string
                    must be unique
                """, "@schema Place { city: string }\n@schema Badge { id: int, code: string(unique) }");
    }

    @Test
    void aRefusalIsExplainedInEnglish() {
        Schema member = Reading.load("a.ai", RECORDS).get("Member");

        assertThatExceptionOfType(InvalidRecordException.class)
                .isThrownBy(() -> member.parse(Map.of("card", "12", "fine", 11)))
                .extracting(InvalidRecordException::explain)
                .isEqualTo("I can't save this Member because fine must be at most 10 but got 11.");
    }

    @Test
    void aMisspelledRecordIsNotSkipped() {
        Reading.assertRefuses("a.ai", "^recrod \"A\": /   field \"x\":", "did you mean `record`?");
        Reading.assertRefuses("a.ai", "record \"A\": /   field ^\"x\":", "has no type");
    }
}
