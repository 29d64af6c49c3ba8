package dev.rubric.cli.tooling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.cli.Shell;
import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedCasesTest {
    private static final Map<String, String> FILES =
            Map.of("parsley", "case.schema", "rip", "case.rip", "struct", "case.amino", "english", "case.ai");
    private static final Schema CASE = Schemas.parse("""
                    @shape Case {
                        id: string, notation: string, schema: string, name: string
                        input: any, valid: bool, errors: any, data: any
                    }
                    """).get("Case");

    @Test
    void eachCaseHoldsDirectlyAndAfterConvert(@TempDir Path folder) throws IOException {
        List<String> lines = Files.readAllLines(Checkout.shared("cases/validation.jsonl"));
        SoftAssertions softly = new SoftAssertions();

        for (SchemaRecord each : lines.stream().map(CASE::recordFromJson).toList()) {
            String file = FILES.get(each.get("notation", String.class));
            Shell shell = new Shell(folder).write(file, each.get("schema", String.class));
            softly.assertThatCode(() -> check(each, Schemas.load(folder.resolve(file))))
                    .as("%s", each.get("id"))
                    .doesNotThrowAnyException();
            softly.assertThatCode(() -> check(each, Schemas.parse(shell.ok("convert", file))))
                    .as("%s, converted", each.get("id"))
                    .doesNotThrowAnyException();
        }

        assertThat(lines).isNotEmpty();
        softly.assertAll();
    }

    private static void check(SchemaRecord expected, Schemas schemas) {
        SchemaRecord checked = schemas.get(expected.get("name", String.class))
                .record(map(expected.get("input")))
                .validate();
        Map<String, Object> codes = new HashMap<>();
        checked.errors().forEach((path, error) -> codes.put(path, error.code()));
        assertThat(codes).isEqualTo(map(expected.get("errors")));
        assertThat(checked.isValid()).isEqualTo(expected.get("valid"));
        Map<String, Object> asJson =
                map(CASE.recordFromJson("{\"data\":" + checked.toJson() + "}").get("data"));
        map(expected.get("data")).forEach((field, value) -> assertThat(asJson).containsEntry(field, value));
    }

    private static Map<String, Object> map(Object json) {
        Map<String, Object> entries = new HashMap<>();
        if (json instanceof Map<?, ?> given) {
            given.forEach((key, value) -> entries.put((String) key, value));
        }
        return entries;
    }
}
