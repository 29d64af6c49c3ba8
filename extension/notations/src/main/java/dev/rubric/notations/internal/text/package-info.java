/** What the readers share: a cursor over the text, its literals, and makers of syntax nodes. */
@NullMarked
package dev.rubric.notations.internal.text;

import org.jspecify.annotations.NullMarked;
