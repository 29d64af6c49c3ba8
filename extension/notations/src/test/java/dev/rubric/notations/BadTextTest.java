package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadTextTest {
    private static final List<Text> SOUND = List.of(
            new Text("a.rip", RipTest.MODELS),
            new Text("a.rip", RipTest.SHAPES),
            new Text("a.ai", EnglishTest.RECORDS),
            new Text("a.amn", StructTest.STRUCTS));
    private static final List<String> PIECES = List.of(
            "",
            "\n",
            "\r",
            "\n  ",
            "\n      ",
            "\t",
            "#",
            "\"",
            "'",
            "\\",
            "/",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            ",",
            ";",
            ":",
            "?",
            "!",
            "|",
            "~",
            "@",
            ".",
            "..",
            "->",
            "!>",
            "-",
            "1e99999999999",
            "schema",
            "struct ",
            "list",
            "List[",
            "enum",
            "null",
            "\0",
            "\ud83d");

    record Text(String file, String text) {}

    record Edit(int at, int cut, String piece) {}

    @Provide
    Arbitrary<Text> damaged() {
        Arbitrary<Edit> edits = Combinators.combine(
                        Arbitraries.integers().between(0, 5000).withDistribution(RandomDistribution.uniform()),
                        Arbitraries.of(0, 0, 1, 2, 5, 12, 5000),
                        Arbitraries.of(PIECES))
                .as(Edit::new);
        return Combinators.combine(
                        Arbitraries.of(SOUND), edits.list().ofMinSize(1).ofMaxSize(4))
                .as((sound, changes) -> {
                    StringBuilder text = new StringBuilder(sound.text());
                    for (Edit edit : changes) {
                        int at = edit.at() % (text.length() + 1);
                        text.replace(at, at + edit.cut(), edit.piece());
                    }
                    return new Text(sound.file(), text.toString());
                });
    }

    @Property(tries = 6000, seed = "8")
    void damagedTextIsRefusedWithAPlaceOrElseConvertsFaithfully(@ForAll("damaged") Text damaged) {
        Schemas schemas;
        try {
            schemas = Reading.load(damaged.file(), damaged.text());
        } catch (DeclarationException refusal) {
            assertThat(refusal.mistakes()).isNotEmpty().allSatisfy(mistake -> {
                assertThat(mistake.file()).isEqualTo(damaged.file());
                assertThat(mistake.mend()).isNotBlank();
            });
            return;
        }
        assertThat(Schemas.parse(schemas.print()).openApi()).isEqualTo(schemas.openApi());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.amn|x: |List[
            a.amn|x: Int {oneOf: |[
            a.rip|A = schema; x! string|[]
            a.rip|A = B|.extend(B
            a.ai|'record "A":\n field x:\n  default '|{a:
            """)
    void deepNestingIsRefused(String file, String start, String level) {
        assertThat(Reading.mistakes(file, start + level.repeat(100_000)))
                .anySatisfy(mistake -> assertThat(mistake.problem()).contains("nested too deeply"));
    }
}
