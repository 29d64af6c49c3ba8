/** Spring Data repositories for typed classes. Start at {@link dev.rubric.spring.data.RubricRepository}. */
@NullMarked
package dev.rubric.spring.data;

import org.jspecify.annotations.NullMarked;
