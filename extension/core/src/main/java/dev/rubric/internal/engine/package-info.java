/** Implements the public API: plans compiled once for each schema, and the records that run them. */
@NullMarked
package dev.rubric.internal.engine;

import org.jspecify.annotations.NullMarked;
