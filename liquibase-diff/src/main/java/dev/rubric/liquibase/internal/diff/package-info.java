/** Compares schemas with a database, and finds the steps from the one to the other. */
@NullMarked
package dev.rubric.liquibase.internal.diff;

import org.jspecify.annotations.NullMarked;
