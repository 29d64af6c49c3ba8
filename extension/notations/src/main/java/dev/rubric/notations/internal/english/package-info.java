/** The English notation of {@code .ai} files. */
@NullMarked
package dev.rubric.notations.internal.english;

import org.jspecify.annotations.NullMarked;
