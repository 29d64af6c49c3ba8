package dev.rubric.spring.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a {@code @SpringBootTest} or {@code @DataJpaTest} on an embedded PostgreSQL, in place of the application's database.
 *
 * <p>One server serves the JVM. Each application context gets an empty database on it, which the application migrates as
 * it does at any start, and which is dropped when the context closes. Every HikariCP bean is pointed at that database.
 * Any other {@code DataSource} bean that leads elsewhere stops the start.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
public @interface AutoConfigurePostgres {
    /** The names of the {@code DataSource} beans that keep their own database, such as a second one in a container. */
    String[] except() default {};
}
