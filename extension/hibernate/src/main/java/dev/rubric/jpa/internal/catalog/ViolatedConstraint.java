package dev.rubric.jpa.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import org.jspecify.annotations.Nullable;

/**
 * A constraint that refused a statement.
 *
 * @param table the schema's table that has it; null for any other table
 * @param name for a message, such as {@code constraint even}
 * @param rule the error that Java gives for the same rule; null for any other table
 */
record ViolatedConstraint(
        @Nullable TableSpec table, String tableName, String name, ConstraintRules.@Nullable FieldRule rule) {}
