package dev.rubric.jpa.validation;

import dev.rubric.Bytes;
import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.FieldRule;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.BrokenRule;
import jakarta.validation.Validation;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import org.hibernate.validator.HibernateValidator;
import org.hibernate.validator.HibernateValidatorConfiguration;
import org.hibernate.validator.cfg.ConstraintDef;
import org.hibernate.validator.cfg.ConstraintMapping;
import org.jspecify.annotations.Nullable;

/** Checks a field's value as if it were a bean's property. */
record JakartaRule(String field, Validator validator, Class<?> bean, String property) implements FieldRule {
    @Override
    public @Nullable BrokenRule check(@Nullable Object value) {
        try {
            return validator
                    .validateValue(bean, property, value instanceof Bytes bytes ? bytes.toByteArray() : value)
                    .stream()
                    .map(ViolationErrors::toBrokenRule)
                    .min(Comparator.comparing(BrokenRule::code).thenComparing(BrokenRule::key))
                    .orElse(null);
        } catch (ValidationException thrownByConstraint) {
            return BrokenRule.of(ErrorCodes.CHECK);
        }
    }

    /** Finds a constraint that cannot apply to its property now, and not when the first value arrives. */
    @Override
    public FieldRule bind(FieldModel model) {
        try {
            validator.validateValue(bean, property, null);
        } catch (jakarta.validation.ConstraintDeclarationException unfit) {
            throw new IllegalArgumentException(
                    "This constraint does not fit `" + model.name() + "`, a "
                            + model.value().typeName(),
                    unfit);
        }
        return this;
    }

    /** A constraint that has no property yet: the field's type decides which of {@link Holder}'s it gets. */
    record Defined(String field, ConstraintDef<?, ?> constraint) implements FieldRule {
        @Override
        public @Nullable BrokenRule check(@Nullable Object value) {
            throw new IllegalStateException("A rule is bound when it is attached");
        }

        @Override
        public FieldRule bind(FieldModel model) {
            String property = Holder.propertyFor(model.value());
            HibernateValidatorConfiguration configuration =
                    Validation.byProvider(HibernateValidator.class).configure().ignoreXmlConfiguration();
            ConstraintMapping mapping = configuration.createConstraintMapping();
            mapping.type(Holder.class).field(property).constraint(constraint);
            Validator validator =
                    configuration.addMapping(mapping).buildValidatorFactory().getValidator();
            return new JakartaRule(field, validator, Holder.class, property).bind(model);
        }
    }

    /** Bean Validation picks a constraint's validator by the declared type of a property, so here is one of each. */
    static final class Holder {
        @Nullable
        String asString;

        @Nullable
        Long asLong;

        @Nullable
        Double asDouble;

        @Nullable
        BigDecimal asBigDecimal;

        @Nullable
        Boolean asBoolean;

        java.util.@Nullable UUID asUUID;

        @Nullable
        LocalDate asLocalDate;

        @Nullable
        LocalTime asLocalTime;

        @Nullable
        Instant asInstant;

        byte @Nullable [] asBytes;

        @Nullable
        List<Object> asList;

        @Nullable
        SchemaRecord asRecord;

        @Nullable
        Object asObject;

        private Holder() {}

        static String propertyFor(ValueModel value) {
            if (value.type() instanceof Type.ListOf) {
                return "asList";
            }
            return value.type() instanceof Type.Nested
                    ? "asRecord"
                    : "as" + value.stored().javaType().getSimpleName();
        }
    }
}
