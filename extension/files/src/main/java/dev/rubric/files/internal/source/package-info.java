/** The input of each record, from a grid or from JSON, in the order of the schema's fields. */
@NullMarked
package dev.rubric.files.internal.source;

import org.jspecify.annotations.NullMarked;
