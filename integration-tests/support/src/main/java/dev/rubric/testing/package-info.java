/** What the tests of several modules share. */
@NullMarked
package dev.rubric.testing;

import org.jspecify.annotations.NullMarked;
