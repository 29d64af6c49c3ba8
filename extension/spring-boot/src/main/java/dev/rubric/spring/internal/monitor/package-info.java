/** The health indicator, and the observations and meters of store calls. */
@NullMarked
package dev.rubric.spring.internal.monitor;

import org.jspecify.annotations.NullMarked;
