/** Delimited text and workbooks as rows of cells, and the header that ties their columns to fields. */
@NullMarked
package dev.rubric.files.internal.grid;

import org.jspecify.annotations.NullMarked;
