/**
 * All that files, forms, the starter, the generator and the Maven plugin may use of core beyond its public API. No
 * other internal type shows in a signature here, so the rest of core can change without touching those modules.
 */
@NullMarked
package dev.rubric.internal.bridge;

import org.jspecify.annotations.NullMarked;
