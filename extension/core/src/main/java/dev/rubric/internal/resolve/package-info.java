/** Turns syntax into the metamodel. After a mistake it goes on with a stand-in, so that all are reported at once. */
@NullMarked
package dev.rubric.internal.resolve;

import org.jspecify.annotations.NullMarked;
