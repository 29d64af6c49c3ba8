package dev.rubric.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the schema of the records that a controller method returns, for the OpenAPI document. It changes no response.
 * The method may return one record, a collection or a {@code Page} of them, or any of those in a {@code ResponseEntity}.
 */
@Documented
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface Output {
    /** The schema's name. */
    String value();
}
