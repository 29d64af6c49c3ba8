/** Which files each file was made after, the state that several branches leave together, and where they clash. */
@NullMarked
package dev.rubric.liquibase.internal.merge;

import org.jspecify.annotations.NullMarked;
