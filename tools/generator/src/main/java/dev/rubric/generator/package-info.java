/** Writes typed Java views of records, for the Maven plugin, the command and other build tools. */
@NullMarked
package dev.rubric.generator;

import org.jspecify.annotations.NullMarked;
