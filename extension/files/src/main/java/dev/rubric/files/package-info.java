/**
 * Records from and to CSV, TSV, JSON, JSON Lines and xlsx. {@link dev.rubric.files.RecordReader} reads the files that
 * people really have, and {@link dev.rubric.files.RecordWriter} writes files that it reads back to the same values.
 */
@NullMarked
package dev.rubric.files;

import org.jspecify.annotations.NullMarked;
