/** The mark by which Bean Validation knows a record. It is ignored where that API is absent. */
@NullMarked
package dev.rubric.internal.constraint;

import org.jspecify.annotations.NullMarked;
