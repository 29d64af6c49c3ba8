/** Writes, with their hooks, whether a store or the EntityManager was called. */
@NullMarked
package dev.rubric.jpa.internal.store;

import org.jspecify.annotations.NullMarked;
