/** Schema text and its syntax tree. Every notation lowers to this tree. */
@NullMarked
package dev.rubric.internal.syntax;

import org.jspecify.annotations.NullMarked;
