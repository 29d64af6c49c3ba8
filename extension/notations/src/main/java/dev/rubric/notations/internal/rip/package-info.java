/** The Rip notation of {@code .rip} files. */
@NullMarked
package dev.rubric.notations.internal.rip;

import org.jspecify.annotations.NullMarked;
