/** What the database's own catalog says of the schemas' tables, and what its refusals mean. */
@NullMarked
package dev.rubric.jpa.internal.catalog;

import org.jspecify.annotations.NullMarked;
