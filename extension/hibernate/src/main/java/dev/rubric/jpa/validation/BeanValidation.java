package dev.rubric.jpa.validation;

import dev.rubric.Behaviour;
import dev.rubric.ValidationError;
import dev.rubric.internal.message.MessageBundles;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.hibernate.validator.cfg.ConstraintDef;

/**
 * Turns constraint violations into Rubric's errors, and attaches Jakarta constraints to schemas.
 *
 * <pre>{@code
 * List<ValidationError> errors = BeanValidation.errors(validator.validate(anyBean));
 * schemas.with("Payment", payment -> payment.add(BeanValidation.constraint("card", new CreditCardNumberDef())));
 * }</pre>
 */
public final class BeanValidation {
    private BeanValidation() {}

    /**
     * The violations as errors, in the order of their paths. A standard constraint gets the code of the like rule and,
     * unless it has a message of its own, that rule's message. Any other constraint is {@code CUSTOM}.
     */
    public static List<ValidationError> errors(Collection<? extends ConstraintViolation<?>> violations) {
        MessageBundles messages =
                new MessageBundles(Locale.US, Thread.currentThread().getContextClassLoader());
        Map<List<String>, ValidationError> errors = new LinkedHashMap<>();
        violations.stream()
                .map(violation -> ViolationErrors.toError(violation, messages))
                .sorted(Comparator.comparing(ValidationError::field).thenComparing(ValidationError::code))
                .forEach(error -> errors.putIfAbsent(List.of(error.field(), error.code(), error.message()), error));
        return List.copyOf(errors.values());
    }

    /**
     * A Jakarta constraint on a field, for {@link Behaviour#add}. Hibernate Validator has a definition for each of its
     * constraints, and {@code GenericConstraintDef} takes any other annotation.
     */
    public static Behaviour.Extension constraint(String field, ConstraintDef<?, ?> constraint) {
        return new JakartaRule.Defined(field, constraint);
    }

    /**
     * The constraints on a bean's property, applied to a field by the application's own validator, so that constraints
     * with injected dependencies work.
     */
    public static Behaviour.Extension constraintsOf(String field, Validator validator, Class<?> bean, String property) {
        return new JakartaRule(field, validator, bean, property);
    }
}
