/** What earlier releases stored, opened by this one. */
@NullMarked
package dev.rubric.tests.releases;

import org.jspecify.annotations.NullMarked;
