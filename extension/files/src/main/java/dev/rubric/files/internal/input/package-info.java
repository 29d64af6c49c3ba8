/** A file as bytes and text: its settings, encoding, lines, warnings and refusals. */
@NullMarked
package dev.rubric.files.internal.input;

import org.jspecify.annotations.NullMarked;
