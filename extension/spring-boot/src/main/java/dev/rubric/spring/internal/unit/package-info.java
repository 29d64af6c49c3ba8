/** Gives each persistence unit its tenant, its actor and its links to other units. */
@NullMarked
package dev.rubric.spring.internal.unit;

import org.jspecify.annotations.NullMarked;
