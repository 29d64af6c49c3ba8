package dev.rubric.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A controller parameter that is read from the request, as JSON or a form, and validated by a schema. A client cannot
 * set {@code readOnly} fields, generated keys, timestamps or the tenant through it.
 *
 * <pre>{@code
 * SchemaRecord create(@Input("Customer") SchemaRecord customer)
 * }</pre>
 *
 * The parameter's type says what is read and what a failure does:
 *
 * <ul>
 *   <li>a {@code SchemaRecord}, or a generated typed class: one valid record, or else a 400 problem;
 *   <li>a {@code RecordTable}: a JSON array of valid records, or else a 400 problem whose errors have rows;
 *   <li>a {@code Form}: the posted form, valid or not, to be saved or shown again.
 * </ul>
 */
@Documented
@Target(ElementType.PARAMETER)
@Retention(RetentionPolicy.RUNTIME)
public @interface Input {
    /** The schema's name. For a typed class it may be left out. */
    String value() default "";

    /** Whether only the fields that the request has are validated, as for a PATCH. */
    boolean partial() default false;
}
