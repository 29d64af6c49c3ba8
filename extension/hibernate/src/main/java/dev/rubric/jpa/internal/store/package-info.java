/** Stores, and the hooks and sessions around each kind of write. */
@NullMarked
package dev.rubric.jpa.internal.store;

import org.jspecify.annotations.NullMarked;
