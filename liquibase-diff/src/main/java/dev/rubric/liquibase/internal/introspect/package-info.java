/** Prints the tables of an existing database as schemas. */
@NullMarked
package dev.rubric.liquibase.internal.introspect;

import org.jspecify.annotations.NullMarked;
