/** Single cells: how people and spreadsheets spell numbers, dates and text. */
@NullMarked
package dev.rubric.files.internal.cell;

import org.jspecify.annotations.NullMarked;
