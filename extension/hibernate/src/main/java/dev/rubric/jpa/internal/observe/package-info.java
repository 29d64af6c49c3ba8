/** Tells an observer of each call of a store. The observer is given names, counts and codes, and never a value. */
@NullMarked
package dev.rubric.jpa.internal.observe;

import org.jspecify.annotations.NullMarked;
