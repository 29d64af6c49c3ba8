package dev.rubric.spring;

import dev.rubric.Schemas;

/**
 * A bean that attaches Java behaviour, coercers, formats or more sources to the application's schemas.
 *
 * <pre>{@code
 * SchemasCustomizer customers() {
 *     return schemas -> schemas.behaviour("Customer", customer -> customer.afterCommit(mailer::welcome));
 * }
 * }</pre>
 *
 * Schemas are built before Hibernate starts, so a customizer reaches a repository or {@code Records} through an {@code
 * ObjectProvider}.
 */
@FunctionalInterface
public interface SchemasCustomizer {
    /** Called once, in the order of the beans, after the schema files have been added. */
    void customize(Schemas.Builder schemas);
}
