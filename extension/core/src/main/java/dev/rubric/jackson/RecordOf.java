package dev.rubric.jackson;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the schema of a property that holds records, for {@link RecordModule}. A typed class needs none.
 *
 * <pre>{@code
 * record Enrolment(@RecordOf("Member") SchemaRecord member, @RecordOf("Course") RecordTable courses) {}
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface RecordOf {
    String value();
}
