/** Finds schema files, and takes their text through the parser and the resolver to compiled schemas. */
@NullMarked
package dev.rubric.internal.load;

import org.jspecify.annotations.NullMarked;
