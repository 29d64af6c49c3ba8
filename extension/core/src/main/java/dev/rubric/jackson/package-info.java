/** Reading records and typed classes with Jackson 3, which needs {@code jackson-databind} on the class path. */
@NullMarked
package dev.rubric.jackson;

import org.jspecify.annotations.NullMarked;
