/** Reads, erases and prunes the entries that a table's triggers have written. It knows nothing of Hibernate. */
@NullMarked
package dev.rubric.jpa.internal.history;

import org.jspecify.annotations.NullMarked;
