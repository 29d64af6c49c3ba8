/**
 * Schemas and their records. Start at {@link dev.rubric.Schemas}.
 *
 * <p>Rubric implements the interfaces here and may add methods to them. Every value is immutable and safe to share
 * between threads, except the builders.
 */
@NullMarked
package dev.rubric;

import org.jspecify.annotations.NullMarked;
