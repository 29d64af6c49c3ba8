package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
    private static ValidationError errorOf(String type, String json) {
        return Schemas.builder()
                .text("a.schema", "@shape Size { mm: int }\n@shape Part { tags: " + type + " }")
                .coercer("dozens", value -> null)
                .format("SKU", text -> false)
                .build()
                .get("Part")
                .recordFromJson("{\"tags\": " + json + "}")
                .validate()
                .errorList()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            int                        ~ int      ~ a whole number
            float                      ~ float    ~ a number
            decimal                    ~ decimal  ~ a number
            money                      ~ money    ~ an amount, such as 12.50
            bool                       ~ bool     ~ true or false
            text                       ~ string   ~ text
            email                      ~ email    ~ an email address
            url                        ~ url      ~ a URL
            phone                      ~ phone    ~ a phone number
            slug                       ~ slug     ~ a slug, such as my-first-post
            ulid                       ~ ulid     ~ a ULID
            zip                        ~ zip      ~ a ZIP code
            uuid                       ~ uuid     ~ a UUID
            date                       ~ date     ~ a date, such as 2024-03-25
            time                       ~ time     ~ a time, such as 09:30
            datetime                   ~ datetime ~ a date and time, such as 2024-03-25T09:30:00Z
            bytes                      ~ bytes    ~ binary data in base64
            Size                       ~ Size     ~ an object
            int(coerce: "id")          ~ id       ~ a positive whole number
            list(int, coerce: "ids")   ~ ids      ~ a list of positive whole numbers
            int(coerce: "cents")       ~ cents    ~ an amount in whole cents, such as 12.50
            text(coerce: "name")       ~ name     ~ a name
            text(coerce: "slug")       ~ slug     ~ text with a letter from a to z or a digit
            text(coerce: "date")       ~ date     ~ a date, such as 2024-03-25 or 3/25/2024
            text(coerce: "phone")      ~ phone    ~ a phone number of ten digits, or one that starts with + and its country code
            text(coerce: "ssn")        ~ ssn      ~ a Social Security number of nine digits
            text(coerce: "zipplus4")   ~ zipplus4 ~ a ZIP code of five or nine digits
            text(coerce: "state")      ~ state    ~ a state code of two letters
            int(coerce: "dozens")      ~ dozens   ~ in the expected format
            """)
    void aTypeIsSaidInPlainWordsAndKeepsItsParameter(String type, String parameter, String words) {
        ValidationError error = errorOf(type, "[true]");

        assertThat(error.code()).isEqualTo("TYPE");
        assertThat(error.parameters()).isEqualTo(Map.of("type", parameter));
        assertThat(error.message()).isEqualTo("Tags must be " + words);
        assertThat(error.explain()).isEqualTo("tags must be " + words + " but got a list");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            list(text)           ~ ["a", null]     ~ tags[1]    ~ Item 2 of Tags is required
            list(list(int))      ~ [[1, 2, "x"]]   ~ tags[0][2] ~ Item 3 of item 1 of Tags must be a whole number
            list(Size)           ~ [1]             ~ tags[0]    ~ Item 1 of Tags must be an object
            list(Size)           ~ [{"mm": "x"}]   ~ tags[0].mm ~ Mm must be a whole number
            list(int)            ~ 1               ~ tags       ~ Tags must be a list
            list(int, min: 1)    ~ []              ~ tags       ~ Tags must have at least 1 item
            list(text(max: 1))   ~ ["ab"]          ~ tags[0]    ~ Item 1 of Tags must be at most 1 character
            decimal(precision: 3, scale: 1) ~ 0.25 ~ tags       ~ Tags must have at most 1 decimal place
            url                  ~ "x"             ~ tags       ~ Tags is not a valid URL
            text(format: "ipv4") ~ "x"             ~ tags       ~ Tags is not a valid IPv4 address
            text(format: "SKU")  ~ "x"             ~ tags       ~ Tags is not a valid SKU
            """)
    void aMessageNamesItsPlace(String type, String json, String path, String message) {
        ValidationError error = errorOf(type, json);

        assertThat(error.field()).isEqualTo(path);
        assertThat(error.message()).isEqualTo(message);
    }

    @Test
    void anApplicationsTemplatesGetNoEnglishWords(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.schema"), "@shape Part { a: list(int), b: list(int, min: 1) }");
        Files.writeString(
                folder.resolve("RubricMessages_de.properties"),
                "TYPE={title} ist kein {type}\nMIN_ITEMS={title} braucht {min}");
        Files.writeString(
                folder.resolve("RubricMessages_de_CH.properties"),
                "TYPE={title} muss {kind} sein\nTYPE.kind.int=eine Zahl\nTITLE.item=Eintrag {number} von {title}");
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            List<ValidationError> errors = Schemas.builder()
                    .classpath("a.schema", loader)
                    .build()
                    .get("Part")
                    .record(Map.of("a", List.of("x"), "b", List.of()))
                    .validate()
                    .errorList();

            assertThat(errors)
                    .extracting(error -> error.message(Locale.GERMAN))
                    .containsExactly("A ist kein int", "B braucht 1");
            assertThat(errors.get(0).message(Locale.forLanguageTag("de-CH")))
                    .isEqualTo("Eintrag 1 von A muss eine Zahl sein");
        }
    }
}
