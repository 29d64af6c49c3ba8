/** Records to and from PostgreSQL on a plain JDBC connection. Nothing here needs Hibernate. */
@NullMarked
package dev.rubric.jpa.internal.jdbc;

import org.jspecify.annotations.NullMarked;
