/** How Rubric's own SQL is prepared, bound and read. Nothing here needs Hibernate. */
@NullMarked
package dev.rubric.jpa.internal.jdbc;

import org.jspecify.annotations.NullMarked;
