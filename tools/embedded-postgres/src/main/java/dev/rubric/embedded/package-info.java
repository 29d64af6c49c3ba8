/** A real PostgreSQL that needs no installing. Start at {@link dev.rubric.embedded.EmbeddedDatabase}. */
@NullMarked
package dev.rubric.embedded;

import org.jspecify.annotations.NullMarked;
