/** A column's type: how its values are spelled for the server, read back and compared. Each kind is one class. */
@NullMarked
package dev.rubric.internal.column;

import org.jspecify.annotations.NullMarked;
