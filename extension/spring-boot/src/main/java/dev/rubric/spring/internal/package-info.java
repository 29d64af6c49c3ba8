/** What the starter shares with the repositories. */
@NullMarked
package dev.rubric.spring.internal;

import org.jspecify.annotations.NullMarked;
