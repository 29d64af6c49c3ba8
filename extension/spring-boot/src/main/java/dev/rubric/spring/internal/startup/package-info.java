/** The starter's settings, and why an application must not start. */
@NullMarked
package dev.rubric.spring.internal.startup;

import org.jspecify.annotations.NullMarked;
