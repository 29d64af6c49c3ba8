/** The Hibernate listeners that make the EntityManager and its flushes write records as a store does. */
@NullMarked
package dev.rubric.jpa.internal.event;

import org.jspecify.annotations.NullMarked;
