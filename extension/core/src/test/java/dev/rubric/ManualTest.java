package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The examples of the manual's pages on the language and on records. */
class ManualTest {
    private final Schemas schemas = Schemas.parse("""
            @schema Member {
                name: string(required, max: 100)
                email: email(required, coerce: ["trim", "lower"])
                age: int(min: 18)
                fee: money(default: 25) | {format: "currency", currency: "EUR"}
                password: string(min: 12) | {hidden: true}
            }
            """);

    @Test
    void recordsTablesAndShapes() {
        Schema member = schemas.get("Member");

        SchemaRecord checked = member.record(Map.of("name", "Ada", "age", "17")).validate();
        assertThat(checked.errorCode("email")).isEqualTo("REQUIRED");
        assertThat(checked.error("age")).isEqualTo("Age must be at least 18");

        SchemaRecord fixed = checked.update(Map.of("email", " ADA@example.com", "age", 36));
        assertThat(fixed.isValid()).isTrue();
        assertThat(fixed.get("email")).isEqualTo("ada@example.com");
        assertThat(fixed.format("fee")).isEqualTo("€25.00");

        RecordTable rows = member.table(List.of(Map.of("name", "Ada", "email", "ada@example.com"), Map.of()));
        RecordTable judged = rows.validate();
        assertThat(judged.errors().get(0).row()).isEqualTo(1);
        assertThat(judged.validRows()).hasSize(1);

        Schema patch = member.pick("name", "fee").partial();
        assertThat(patch.parse(Map.of("name", "Ada"))).containsOnlyKeys("name");
    }

    @Test
    void behaviour() {
        Schemas richer = schemas.with("Member", behaviour -> {
            behaviour.transform("name", input -> input.get("first") + " " + input.get("last"));
            behaviour.derived("label", r -> r.get("name") + " <" + r.get("email") + ">");
            behaviour.ensure(
                    "Choose another password", "password", r -> !r.get("email").equals(r.get("password")));
        });

        SchemaRecord ada = richer.get("Member").parse(Map.of("first", "Ada", "last", "L", "email", "ada@example.com"));

        assertThat(ada.get("label")).isEqualTo("Ada L <ada@example.com>");
        assertThat(ada.set("password", "ada@example.com").errorCode("password")).isEqualTo("CHECK");
    }

    @Test
    void declaringInJava() {
        Schemas built = Schemas.builder()
                .declare(Declaration.schema("Shelf")
                        .field("id", FieldType.of("int"))
                        .field("label", FieldType.of("string").required().max(20))
                        .timestamps())
                .build();

        assertThat(built.get("Shelf").fields()).containsExactly("id", "label", "createdAt", "updatedAt");
    }
}
