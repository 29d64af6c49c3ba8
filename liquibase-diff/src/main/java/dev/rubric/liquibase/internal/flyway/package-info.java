/** Writes a changelog as versioned SQL scripts for Flyway. */
@NullMarked
package dev.rubric.liquibase.internal.flyway;

import org.jspecify.annotations.NullMarked;
