/** The commands that plan, write and run migrations. */
@NullMarked
package dev.rubric.cli.evolution;

import org.jspecify.annotations.NullMarked;
