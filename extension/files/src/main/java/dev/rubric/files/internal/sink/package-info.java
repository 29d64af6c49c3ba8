/** Writes rows as delimited text, JSON or a workbook. */
@NullMarked
package dev.rubric.files.internal.sink;

import org.jspecify.annotations.NullMarked;
