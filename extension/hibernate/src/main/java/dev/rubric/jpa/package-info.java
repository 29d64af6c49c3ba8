/** Schemas as JPA entities: stores, queries and transactions. Start at {@link dev.rubric.jpa.Records}. */
@NullMarked
package dev.rubric.jpa;

import org.jspecify.annotations.NullMarked;
