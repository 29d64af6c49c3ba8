/** The Spring Boot starter: {@code Schemas} and {@code Records} as beans, migrations at start-up, and controller input. */
@NullMarked
package dev.rubric.spring;

import org.jspecify.annotations.NullMarked;
