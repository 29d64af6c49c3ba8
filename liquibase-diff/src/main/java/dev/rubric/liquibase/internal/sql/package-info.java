/** The SQL of a migration, and its forms as a script and as a changelog. */
@NullMarked
package dev.rubric.liquibase.internal.sql;

import org.jspecify.annotations.NullMarked;
