/**
 * One batch of a write of many rows. A planner locks the stored rows that the batch names, and applies the batch to
 * them in order, in Java. The plan is then carried out by one COPY and one UPDATE.
 */
@NullMarked
package dev.rubric.jpa.internal.batch;

import org.jspecify.annotations.NullMarked;
