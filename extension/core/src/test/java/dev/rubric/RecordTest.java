package dev.rubric;

import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static dev.rubric.Samples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class RecordTest {
    private final Schema client = Schemas.parse(Samples.SHOP).get("Client");
    private final Schema pet = schema("""
            name: string(required) | {placeholder: "Rex", colour: "red"}
            legCount: int(default: 4)
            kind: enum("cat", "dog") | {title: "Species"}
            secret: string(min: 8) | {hidden: true}
            """);

    @Test
    void aNewRecordIsCastDefaultedFilteredAndNotValidated() {
        SchemaRecord record = pet.record(map("name", 7, "stray", true));

        assertThat(record)
                .isEqualTo(Map.of("name", "7", "legCount", 4L))
                .hasSameHashCodeAs(Map.of("name", "7", "legCount", 4L));
        assertThat(record.keys()).containsExactly("name", "legCount");
        assertThat(record.schema()).isSameAs(pet);
        assertThat(record.isValid()).isFalse();
        assertThat(record.errors()).isEmpty();
        assertThat(record.validate().isValid()).isTrue();
        assertThat(record.isValid()).isFalse();
        assertThat(Stream.of("stray", "errors", "placeholder").map(record::get)).containsOnlyNulls();
    }

    @Test
    void aRecordKnowsWhatWasSupplied() {
        SchemaRecord record = pet.record(map("kind", null));

        assertThat(pet.fields().stream().filter(record::isSupplied)).containsExactly("kind");
        assertThat(pet.record(map("leg_count", null)))
                .containsEntry("legCount", 4L)
                .matches(r -> ((SchemaRecord) r).isSupplied("legCount"));
        assertThat(pet.record(record).isSupplied("legCount")).isFalse();
    }

    @Test
    void updateMergesAndValidatesIntoANewRecord() {
        SchemaRecord original = pet.record(map("name", "Rex"));

        assertThat(original.update(map("legCount", "3", "stray", 1)))
                .isEqualTo(Map.of("name", "Rex", "legCount", 3L))
                .matches(r -> ((SchemaRecord) r).isValid());
        assertThat(faults(original.set("name", null))).containsExactly("name REQUIRED");
        assertThat(original).isEqualTo(Map.of("name", "Rex", "legCount", 4L));
        assertThatThrownBy(() -> original.set("nmae", "x")).hasMessageContaining("did you mean `name`?");
    }

    @Test
    void withErrorAddsOrReplacesAndValidatesNothing() {
        SchemaRecord unchecked = pet.record(map()).withError("kind", "Not in stock");
        SchemaRecord replaced = pet.record(map()).validate().withError("name", "TAKEN", "in use {title}");

        assertThat(faults(unchecked)).containsExactly("kind CUSTOM");
        assertThat(faults(replaced)).containsExactly("name TAKEN");
        assertThat(replaced.error("name")).isEqualTo("in use {title}");
        assertThat(replaced.hasError("name")).isTrue();
        assertThat(replaced.hasError("kind")).isFalse();
        assertThat(replaced.error("kind")).isNull();
        assertThat(replaced.errorCode("kind")).isNull();
        assertThat(pet.parse(map("name", "Rex")).withError("", "No").isValid()).isFalse();
    }

    @Test
    void schemaAndRecordDescribeTheFields() {
        SchemaRecord record = pet.record(map());

        assertThat(pet.fields().stream().map(record::title)).containsExactly("Name", "Leg Count", "Species", "Secret");
        assertThat(pet.visibleFields()).containsExactly("name", "legCount", "kind");
        assertThat(record.placeholder("name")).isEqualTo("Rex");
        assertThat(record.placeholder("kind")).isNull();
        assertThat(record.meta("name", "colour")).isEqualTo("red");
        assertThat(record.meta("name", "size")).isNull();
        assertThat(record.enumValues("kind")).containsExactly("cat", "dog");
        assertThat(record.enumValues("name")).isEmpty();
        assertThat(client.title("home.street")).isEqualTo("Street");
    }

    @Test
    void aRecordIsDeeplyImmutable() {
        List<Object> inner = new ArrayList<>(List.of(1));
        byte[] bytes = {1};
        SchemaRecord record =
                schema("j: json, b: bytes, bad: int").record(map("j", map("k", inner), "b", bytes, "bad", inner));
        inner.add(2);
        bytes[0] = 9;

        assertThat(record.toJson()).isEqualTo("{\"j\":{\"k\":[1]},\"b\":\"AQ==\",\"bad\":[1]}");
        assertThat(List.<Runnable>of(
                        () -> record.put("j", 1),
                        () -> record.remove("j"),
                        record::clear,
                        () -> record.data().clear(),
                        () -> record.entrySet().iterator().next().setValue(1),
                        () -> record.get("j", Map.class).clear(),
                        () -> record.get("j.k", List.class).clear()))
                .allSatisfy(
                        change -> assertThatThrownBy(change::run).isInstanceOf(UnsupportedOperationException.class));
    }

    @Test
    void jacksonWritesOnlyTheDataAndAsWeDo() {
        Schema schema = schema("d: money, on: date, at: datetime, t: time, b: bytes, s: string(min: 5), n: T");
        SchemaRecord record = schema.record(map(
                        "d",
                        1,
                        "on",
                        "2024-03-25",
                        "at",
                        "2024-03-25 10:00",
                        "t",
                        "10:00",
                        "b",
                        "AQ==",
                        "s",
                        "x",
                        "n",
                        map("d", null)))
                .validate();
        JsonMapper jackson = new JsonMapper();

        assertThat(jackson.writeValueAsString(record))
                .isEqualTo(
                        "{\"d\":1.0000,\"on\":\"2024-03-25\",\"at\":\"2024-03-25T10:00:00Z\",\"t\":\"10:00:00\",\"b\":\"AQ==\",\"s\":\"x\",\"n\":{\"d\":null}}")
                .isEqualTo(record.toJson());
        assertThat(schema.recordFromJson(record.toJson())).isEqualTo(record);
        assertThat(jackson.writeValueAsString(record.errorList()))
                .isEqualTo(
                        "[{\"field\":\"s\",\"code\":\"MIN_LENGTH\",\"message\":\"S must be at least 5 characters\"}]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{", "[]", "{} {}", "null", "7"})
    void jsonThatIsNoObjectIsAnErrorOfTheWholeRecord(String json) {
        assertThat(faults(pet.recordFromJson(json).validate())).containsExactly(" TYPE");
    }

    @Test
    void aClientCannotSetReadOnlyFields() {
        SchemaRecord record =
                client.recordFromRequest(map("id", 1, "name", "Ada", "staff", true, "created_at", "2024-03-25 10:00"));

        assertThat(record)
                .containsEntry("staff", false)
                .containsEntry("name", "Ada")
                .doesNotContainKeys("id", "createdAt");
        assertThat(client.record(map("staff", true))).containsEntry("staff", true);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            date | {format: "date"}         ~ 2025-01-15           ~ en-US ~ Jan 15, 2025
            datetime | {format: "datetime"} ~ 2025-01-15T14:30:00Z ~ en-US ~ Jan 15, 2025 2:30 PM
            money | {format: "currency"}    ~ 52000                ~ en-US ~ $52,000.00
            float | {format: "percent"}     ~ 0.15                 ~ en-US ~ 15%
            int | {format: "number"}        ~ 1234567              ~ en-US ~ 1,234,567
            int | {format: "odd"}           ~ 1234567              ~ en-US ~ 1234567
            int                             ~ 1234567              ~ de-DE ~ 1234567
            int | {format: "number"}        ~ many                 ~ en-US ~ many
            decimal | {format: "number"}    ~ 1234.56789           ~ de-DE ~ 1.234,56789
            money | {format: "currency", currency: "EUR"} ~ 1234.5 ~ de-DE ~ 1.234,50 €
            money | {format: "currency", currency: "JPY"} ~ 1234   ~ en-US ~ ¥1,234
            """)
    void formatFollowsTheMetadataAndTheLocale(String type, String input, String locale, String expected) {
        assertThat(Samples.check(type, input)
                        .format("v", Locale.forLanguageTag(locale))
                        .replace('\u00a0', ' '))
                .isEqualTo(expected);
    }

    @Test
    void anExceptionsMessageHoldsNoValueAndExplainHoldsAllButHiddenOnes() {
        Map<String, Object> input = map("name", "Rex", "kind", "newt", "secret", "hunter2");
        InvalidRecordException refusal = catchThrowableOfType(InvalidRecordException.class, () -> pet.parse(input));

        assertThat(refusal).hasMessage("Invalid T: kind ENUM, secret MIN_LENGTH");
        assertThat(refusal.refusedByDatabase()).isFalse();
        assertThat(refusal.explain()).isEqualTo("""
                I can't save this T because kind must be one of ["cat", "dog"] but got "newt".
                I can't save this T because secret must have length at least 8 characters.""");
        assertThat(pet.record(input).toString()).doesNotContain("hunter2");
        assertThat(Samples.check("int(min: 0)", -10).errorList().get(0).explain())
                .isEqualTo("v must be at least 0 but got -10");
    }

    @Test
    void aTableValidatesEveryRowAndNumbersItsErrorsFromZero() {
        RecordTable table = pet.table(List.of(map(), map("name", "Rex"), "no map"));
        RecordTable checked = table.validate();

        assertThat(table.schema()).isSameAs(pet);
        assertThat(table.get(1).isValid()).isFalse();
        assertThat(checked.isValid()).isFalse();
        assertThat(checked.errors())
                .extracting(ValidationError::row, ValidationError::field, ValidationError::code)
                .containsExactly(tuple(0, "name", "REQUIRED"), tuple(2, "", "TYPE"));
        assertThat(faults(checked.get(0))).containsExactly("name REQUIRED");
        assertThat(checked.validRows()).containsExactly(checked.get(1));
        assertThat(checked.validRows().isValid()).isTrue();
        assertThat(table.invalidRows()).hasSize(2);
    }

    @Test
    void parseListRefusesAnEnvelopeAndNamesBadRows() {
        assertThat(pet.parseList(List.of(map("name", "Rex"))).isValid()).isTrue();
        assertThatThrownBy(() -> pet.parseList(List.of(map("name", "Rex"), map())))
                .hasMessage("Invalid T: row 1: name REQUIRED");
        assertThat(catchThrowableOfType(InvalidRecordException.class, () -> pet.parseList(map("items", List.of())))
                        .explain())
                .contains("must be a list but got an object");
    }

    @Test
    void anApplicationsBundleOverridesAndTranslatesMessages(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("RubricMessages.properties"), "REQUIRED=Please give {title}");
        Files.writeString(
                folder.resolve("RubricMessages_de.properties"),
                "MIN_VALUE={title} ist kleiner als {min}\nT.size.title=Größe\nOdd=Ungerade");
        Files.writeString(folder.resolve("t.schema"), "@shape T { name: text(required), size: int(min: 1) }");
        try (java.net.URLClassLoader loader =
                new java.net.URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            SchemaRecord record = Schemas.builder()
                    .classpath("t.schema", loader)
                    .build()
                    .get("T")
                    .record(map("size", 0))
                    .validate()
                    .withError("", "Odd");

            assertThat(record.errorList())
                    .map(ValidationError::message)
                    .containsExactly("Please give Name", "Size must be at least 1", "Odd");
            assertThat(record.errorList())
                    .map(error -> error.message(Locale.GERMANY))
                    .containsExactly("Please give Name", "Größe ist kleiner als 1", "Ungerade");
        }
    }
}
