/** The commands that turn schemas into other source text. */
@NullMarked
package dev.rubric.cli.tooling;

import org.jspecify.annotations.NullMarked;
