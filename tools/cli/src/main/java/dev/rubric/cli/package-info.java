/** The {@code rubric} command. Its command line is the contract; none of its classes is. */
@NullMarked
package dev.rubric.cli;

import org.jspecify.annotations.NullMarked;
