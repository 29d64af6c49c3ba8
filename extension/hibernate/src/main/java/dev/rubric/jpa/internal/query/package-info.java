/** Queries, as JPQL projections that become records with no entity between, and the loading of their relations. */
@NullMarked
package dev.rubric.jpa.internal.query;

import org.jspecify.annotations.NullMarked;
