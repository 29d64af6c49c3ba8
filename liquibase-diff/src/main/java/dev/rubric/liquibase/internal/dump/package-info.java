/** Turns the output of {@code pg_dump --schema-only} into a changelog. */
@NullMarked
package dev.rubric.liquibase.internal.dump;

import org.jspecify.annotations.NullMarked;
