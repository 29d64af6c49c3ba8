package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SharedCasesTest {
    private static final Map<String, String> FILES =
            Map.of("parsley", "case.schema", "rip", "case.rip", "struct", "case.amino", "english", "case.ai");
    private static final Schema CASE = Schemas.parse("""
                    @shape Case {
                        id: string, notation: string, schema: string, name: string
                        input: any, valid: bool, errors: any, data: any
                    }
                    """).get("Case");

    @TestFactory
    Stream<DynamicTest> eachCaseHoldsDirectlyAndAsSchemaText() throws IOException {
        return Files.readAllLines(Checkout.shared("cases/validation.jsonl")).stream()
                .map(CASE::recordFromJson)
                .map(each -> DynamicTest.dynamicTest(each.get("id", String.class), () -> {
                    Schemas read = Reading.load(
                            FILES.get(each.get("notation", String.class)), each.get("schema", String.class));
                    check(each, read);
                    check(each, Schemas.parse(read.print()));
                }));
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
