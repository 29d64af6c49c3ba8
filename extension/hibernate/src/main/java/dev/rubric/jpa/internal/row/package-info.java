/** Carries out the change of one row, in one statement where it can, and with no savepoint. */
@NullMarked
package dev.rubric.jpa.internal.row;

import org.jspecify.annotations.NullMarked;
