/** Writes records with their owned children: a plan for a few thousand trees, carried out a level at a time. */
@NullMarked
package dev.rubric.jpa.internal.graph;

import org.jspecify.annotations.NullMarked;
