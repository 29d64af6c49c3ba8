/** The commands that check and describe schemas. */
@NullMarked
package dev.rubric.cli.schema;

import org.jspecify.annotations.NullMarked;
