/** A tour of Rubric on plain JPA. */
@NullMarked
package dev.rubric.examples.quickstart;

import org.jspecify.annotations.NullMarked;
