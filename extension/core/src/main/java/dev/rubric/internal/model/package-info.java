/** The metamodel: what declarations mean, as immutable values that compare by content. */
@NullMarked
package dev.rubric.internal.model;

import org.jspecify.annotations.NullMarked;
