/** The parts of an xlsx file, as ECMA-376 lays them out, and a sheet's rows as the values that it shows. */
@NullMarked
package dev.rubric.files.internal.workbook;

import org.jspecify.annotations.NullMarked;
