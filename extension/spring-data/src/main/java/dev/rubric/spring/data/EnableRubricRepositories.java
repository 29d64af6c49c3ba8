package dev.rubric.spring.data;

import dev.rubric.jpa.Records;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Import;

/**
 * Says where the repositories of typed classes are, and which beans they use. It replaces the auto-configuration,
 * which scans the application's own packages.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(RepositoryRegistrar.class)
public @interface EnableRubricRepositories {
    /** Short for {@link #basePackages}. */
    String[] value() default {};

    /** The packages to scan. If none is named, the package of the annotated class is scanned. */
    String[] basePackages() default {};

    /** Classes whose packages are scanned. */
    Class<?>[] basePackageClasses() default {};

    ComponentScan.Filter[] includeFilters() default {};

    ComponentScan.Filter[] excludeFilters() default {};

    /** Whether interfaces that are declared inside a class count too. */
    boolean considerNestedRepositories() default false;

    /** The name of the {@link Records} bean. By default it is the only one, or the primary one. */
    String recordsRef() default "";

    /** The name of the transaction manager for a {@code @Transactional} on a repository. */
    String transactionManagerRef() default "transactionManager";
}
