package dev.rubric.internal.constraint;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The object keeps the rules of its schema. rubric-hibernate supplies the validator, as a service. */
@Constraint(validatedBy = {})
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface SchemaRules {
    String message() default "breaks a rule of its schema";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
}
