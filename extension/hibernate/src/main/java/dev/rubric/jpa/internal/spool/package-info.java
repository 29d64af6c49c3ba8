/** The input of a write of many rows: read once, cut into batches, and replayed from memory or a temporary file. */
@NullMarked
package dev.rubric.jpa.internal.spool;

import org.jspecify.annotations.NullMarked;
