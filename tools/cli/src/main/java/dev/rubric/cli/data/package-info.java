/** The commands that validate, import, export and query rows. */
@NullMarked
package dev.rubric.cli.data;

import org.jspecify.annotations.NullMarked;
