package dev.rubric.spring.data;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.QueryAnnotation;

/**
 * Loads relations with the records that a repository method returns, with one query for each relation on each level.
 * It also works on {@code findById}, {@code findAllById} and {@code findAll}, if the repository declares them again.
 */
@Documented
@QueryAnnotation
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface Includes {
    /** Relations, or paths such as {@code "orders.lines"}. */
    String[] value();
}
