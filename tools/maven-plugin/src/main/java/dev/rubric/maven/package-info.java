/** The goals of the Maven plugin. Their parameters are the contract; the classes are public only for Maven. */
@NullMarked
package dev.rubric.maven;

import org.jspecify.annotations.NullMarked;
