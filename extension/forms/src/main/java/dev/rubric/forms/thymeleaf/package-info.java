/** The Thymeleaf dialect over {@link dev.rubric.forms.Form}. */
@NullMarked
package dev.rubric.forms.thymeleaf;

import org.jspecify.annotations.NullMarked;
