package dev.rubric.jpa.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Past;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.hibernate.validator.HibernateValidator;
import org.hibernate.validator.cfg.defs.CreditCardNumberDef;
import org.hibernate.validator.cfg.defs.PastDef;
import org.hibernate.validator.constraints.LuhnCheck;
import org.hibernate.validator.constraints.Range;
import org.hibernate.validator.messageinterpolation.ExpressionLanguageFeatureLevel;
import org.junit.jupiter.api.Test;

class BeanValidationTest {
    private static final Validator VALIDATOR =
            Validation.buildDefaultValidatorFactory().getValidator();

    private final Schemas schemas = Schemas.parse("""
            @shape Place { zip: zip(required) }
            @shape Payment { name: text(required), card: text, paidOn: date, home: Place }
            """);
    private final SchemaRecord invalid = schemas.get("Payment").record(Map.of("home", Map.of("zip", "x")));

    private static List<String> faults(Object bean) {
        return BeanValidation.errors(VALIDATOR.validate(bean)).stream()
                .map(error -> error.field() + " " + error.code())
                .toList();
    }

    @Test
    void aValidatorReportsARecordsRules() {
        assertThat(VALIDATOR.validate(invalid))
                .extracting(violation -> violation.getPropertyPath().toString(), ConstraintViolation::getMessage)
                .containsExactlyInAnyOrder(
                        tuple("name", "Name is required"), tuple("home.zip", "Zip is not a valid ZIP code"));
        assertThat(faults(invalid)).containsExactly("home.zip FORMAT", "name REQUIRED");
        assertThat(VALIDATOR.validate(invalid.update(Map.of("name", "Ada", "home", Map.of("zip", "10001")))))
                .isEmpty();
    }

    record Envelope(@Valid SchemaRecord payment, List<@Valid SchemaRecord> earlier) {}

    @Test
    void validCascadesIntoRecords() {
        Envelope envelope = new Envelope(invalid, List.of(invalid));

        assertThat(faults(envelope))
                .containsExactly(
                        "earlier[0].home.zip FORMAT",
                        "earlier[0].name REQUIRED",
                        "payment.home.zip FORMAT",
                        "payment.name REQUIRED");
    }

    static final class Bean {
        @NotNull
        String a;

        @NotBlank
        String b = " ";

        @Email
        String c = "x";

        @Pattern(regexp = "y")
        String d = "x";

        @Size(min = 2)
        String e = "x";

        @Size(max = 1)
        List<@Min(5) Integer> f = List.of(9, 1);

        @NotEmpty
        int[] g = {};

        @DecimalMax(value = "1.5", inclusive = false)
        BigDecimal h = BigDecimal.TEN;

        @Positive
        int i;

        @Digits(integer = 1, fraction = 0)
        int j = 10;

        @Past
        LocalDate k = LocalDate.MAX;

        @Future
        LocalDate l = LocalDate.MIN;

        @AssertTrue(message = "Please agree")
        boolean m;

        @Range(min = 1, max = 3)
        int n = 4;

        @LuhnCheck(message = "Mistyped")
        String o = "12";
    }

    @Test
    void anOrdinaryBeansViolationsBecomeOurErrors() {
        assertThat(BeanValidation.errors(VALIDATOR.validate(new Bean())))
                .map(Object::toString)
                .containsExactly(
                        "a REQUIRED: A is required",
                        "b REQUIRED: B is required",
                        "c FORMAT: C is not a valid email",
                        "d FORMAT: D is not in the expected format",
                        "e MIN_LENGTH: E must be at least 2 characters",
                        "f MAX_ITEMS: F must have at most 1 item",
                        "f[1] MIN_VALUE: Item 2 of F must be at least 5",
                        "g MIN_ITEMS: G must have at least 1 item",
                        "h MAX_VALUE: H must be less than 1.5",
                        "i MIN_VALUE: I must be greater than 0",
                        "j PRECISION: J must have at most 1 digits before the decimal point and 0 after it",
                        "k MAX_VALUE: K must not be in the future",
                        "l MIN_VALUE: L must not be in the past",
                        "m CHECK: Please agree",
                        "n MAX_VALUE: N must be at most 3",
                        "o CUSTOM: Mistyped");
    }

    @Test
    void aJakartaConstraintCanBeAttachedToAField() {
        Schema payment = schemas.with(
                        "Payment",
                        p -> p.add(BeanValidation.constraint("card", new CreditCardNumberDef()))
                                .add(BeanValidation.constraint("paidOn", new PastDef()))
                                .add(BeanValidation.constraintsOf("name", VALIDATOR, Bean.class, "e")))
                .get("Payment");

        assertThat(payment.ok(Map.of("name", "Ada", "card", "4111111111111111", "paidOn", "2020-01-01")))
                .isTrue();
        assertThat(payment.record(Map.of("name", "A", "card", "4111111111111112", "paidOn", "2999-01-01"))
                        .validate()
                        .errorList())
                .map(ValidationError::code)
                .containsExactly("MIN_LENGTH", "FORMAT", "MAX_VALUE");
        assertThatThrownBy(() -> schemas.with("Payment", p -> p.add(BeanValidation.constraint("card", new PastDef()))))
                .hasMessageContaining("does not fit `card`");
    }

    @Test
    void textIsNeverInterpolated() {
        String text = "${1+1} #{2+2} {jakarta.validation.constraints.NotNull.message} \\${3} \\";
        Validator permissive = Validation.byProvider(HibernateValidator.class)
                .configure()
                .customViolationExpressionLanguageFeatureLevel(ExpressionLanguageFeatureLevel.BEAN_METHODS)
                .buildValidatorFactory()
                .getValidator();
        SchemaRecord record = schemas.with("Place", p -> p.ensure(text, r -> false))
                .get("Place")
                .record(Map.of("zip", "10001"));

        assertThat(permissive.validate(record))
                .map(ConstraintViolation::getMessage)
                .containsExactly(text);
    }
}
