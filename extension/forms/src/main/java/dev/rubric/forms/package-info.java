/** Accessible HTML forms from schemas, with no template engine. Start at {@link dev.rubric.forms.Form}. */
@NullMarked
package dev.rubric.forms;

import org.jspecify.annotations.NullMarked;
