package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ApplicationTypeTest {
    private static final Iban NORWEGIAN = new Iban("NO9386011117947");

    record Iban(String text) {
        static Iban parse(String given) {
            String text = given.replace(" ", "").toUpperCase(Locale.ROOT);
            if (!text.matches("[A-Z]{2}\\d{2}\\w{11,30}")) {
                throw new IllegalArgumentException("not an IBAN");
            }
            return new Iban(text);
        }
    }

    private static Schemas schemas() {
        Schemas schemas = Schemas.builder()
                .type("iban", "string", Iban.class, Iban::parse, Iban::text)
                .text("payee.schema", "@schema Payee { id: int, account: iban(required, max: 34), former: list(iban) }")
                .build();
        return schemas;
    }

    private final Schema payee = schemas().get("Payee");

    @Test
    void aRecordGivesTheApplicationsClassAndTakesEither() {
        SchemaRecord typed = payee.parse(Map.of("account", NORWEGIAN, "former", List.of(NORWEGIAN)));
        SchemaRecord spelled =
                payee.parse(Map.of("account", "no93 8601 1117 947", "former", List.of("NO9386011117947")));
        assertThat(spelled.get("account", Iban.class)).isEqualTo(NORWEGIAN);
        assertThat(spelled.get("former")).isEqualTo(List.of(NORWEGIAN));
        assertThat(payee.parse(spelled.data()).toJson())
                .isEqualTo(typed.toJson())
                .isEqualTo("{\"account\":\"NO9386011117947\",\"former\":[\"NO9386011117947\"]}");
    }

    @Test
    void aRefusedValueIsFormatAndIsKeptAsTyped() {
        SchemaRecord refused =
                payee.record(Map.of("account", "12", "former", List.of("x"))).validate();
        assertThat(refused.errorList())
                .extracting(ValidationError::field, ValidationError::code)
                .containsExactly(tuple("account", "FORMAT"), tuple("former[0]", "FORMAT"));
        assertThat(refused.error("account")).isEqualTo("Account is not a valid iban");
        assertThat(refused.get("account")).isEqualTo("12");
        assertThat(payee.record(Map.of("account", "")).validate().errorCode("account"))
                .isEqualTo("REQUIRED");
    }

    @Test
    void itIsDescribedByItsBase() {
        FieldDescriptor account = payee.descriptor().field("account");
        assertThat(account.type()).isEqualTo(ValueType.STRING);
        assertThat(account.javaType()).isEqualTo(Iban.class);
        assertThat(account.applicationType()).contains("iban");
        assertThat(payee.jsonSchema()).contains("\"format\": \"iban\"");
    }

    @Test
    void itsNameAndBaseAreChecked() {
        assertThatThrownBy(() -> Schemas.builder().type("email", "string", Iban.class, Iban::parse, Iban::text))
                .hasMessageContaining("`email` is a built-in type");
        assertThatThrownBy(() -> Schemas.builder().type("iban", "strng", Iban.class, Iban::parse, Iban::text))
                .hasMessageContaining("did you mean `string`");
    }
}
