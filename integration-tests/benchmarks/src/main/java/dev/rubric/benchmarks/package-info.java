/** Rubric measured beside its peers, through its public API alone. {@code integration-tests/benchmarks/run} runs it. */
@NullMarked
package dev.rubric.benchmarks;

import org.jspecify.annotations.NullMarked;
