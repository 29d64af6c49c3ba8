/** Support for the tests of a Spring Boot application. */
@NullMarked
package dev.rubric.spring.test;

import org.jspecify.annotations.NullMarked;
