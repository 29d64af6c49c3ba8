/**
 * What a write means. {@link dev.rubric.jpa.internal.change.RowRules} takes a row of input and the stored row, and
 * gives a change or errors. Every write path asks it and only carries the change out. Nothing here runs SQL or knows
 * Hibernate.
 */
@NullMarked
package dev.rubric.jpa.internal.change;

import org.jspecify.annotations.NullMarked;
