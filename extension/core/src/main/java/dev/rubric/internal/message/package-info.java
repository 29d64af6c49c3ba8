/** Errors, and the bundles that put them into words. */
@NullMarked
package dev.rubric.internal.message;

import org.jspecify.annotations.NullMarked;
