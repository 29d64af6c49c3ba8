/** The one description of each table, which the entities, the bulk writer and the differ all read. */
@NullMarked
package dev.rubric.internal.table;

import org.jspecify.annotations.NullMarked;
