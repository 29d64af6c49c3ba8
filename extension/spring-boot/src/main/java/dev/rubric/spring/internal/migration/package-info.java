/** Applies the changelog at start-up, beside Flyway or Liquibase, and checks for drift. */
@NullMarked
package dev.rubric.spring.internal.migration;

import org.jspecify.annotations.NullMarked;
