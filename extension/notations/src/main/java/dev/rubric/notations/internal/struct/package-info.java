/** The struct notation of {@code .amino} and {@code .amn} files. */
@NullMarked
package dev.rubric.notations.internal.struct;

import org.jspecify.annotations.NullMarked;
