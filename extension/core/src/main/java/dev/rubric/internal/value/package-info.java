/** Single values: their casts, formats, order and canonical JSON. */
@NullMarked
package dev.rubric.internal.value;

import org.jspecify.annotations.NullMarked;
