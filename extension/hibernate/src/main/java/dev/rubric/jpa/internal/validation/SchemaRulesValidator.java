package dev.rubric.jpa.internal.validation;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import java.util.List;
import org.hibernate.validator.constraintvalidation.HibernateConstraintValidatorContext;
import org.jspecify.annotations.Nullable;

/** Reports each error of a record, a typed view or an entity as a violation that carries the error. */
public final class SchemaRulesValidator implements ConstraintValidator<SchemaRules, Object> {
    @Override
    public boolean isValid(@Nullable Object target, ConstraintValidatorContext context) {
        // Hibernate asks again at each write of an entity, whose rules have just been run.
        if (target == null
                || (target instanceof GeneratedEntity entity && entity.notes().isApproved())) {
            return true;
        }
        List<FieldError> errors =
                ArrayRecord.of(recordOf(target)).validateNow(false).fieldErrors();
        context.disableDefaultConstraintViolation();
        for (FieldError error : errors) {
            if (context instanceof HibernateConstraintValidatorContext hibernate) {
                hibernate.withDynamicPayload(error);
            }
            ConstraintValidatorContext.ConstraintViolationBuilder violation =
                    context.buildConstraintViolationWithTemplate(literal(error.message()));
            if (error.field().isEmpty()) {
                violation.addConstraintViolation();
            } else {
                violation.addPropertyNode(error.field()).addConstraintViolation();
            }
        }
        return errors.isEmpty();
    }

    private static SchemaRecord recordOf(Object target) {
        if (target instanceof TypedRecord<?> view) {
            return view.record();
        }
        return target instanceof GeneratedEntity entity ? entity.toRecord() : (SchemaRecord) target;
    }

    /** A template in which nothing is a parameter or an expression, since messages may hold users' text. */
    private static String literal(String message) {
        return message.replaceAll("[\\\\{}$]", "\\\\$0");
    }
}
