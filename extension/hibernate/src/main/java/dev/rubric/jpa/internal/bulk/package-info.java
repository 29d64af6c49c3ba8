/**
 * Table-sized writes on a plain JDBC connection.
 *
 * <p>Rows are taken a batch at a time. A {@link dev.rubric.jpa.internal.bulk.Planner} locks the stored rows that a
 * batch names and applies the batch to them in order, in Java, so that core's rules stay the only rules. The outcome
 * is written by one COPY and one UPDATE under a savepoint. Only when the database refuses is it asked which values are
 * taken or missing, and the batch planned again.
 */
@NullMarked
package dev.rubric.jpa.internal.bulk;

import org.jspecify.annotations.NullMarked;
