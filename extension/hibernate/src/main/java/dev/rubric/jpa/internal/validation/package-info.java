/** The service through which Bean Validation runs a schema's rules. */
@NullMarked
package dev.rubric.jpa.internal.validation;

import org.jspecify.annotations.NullMarked;
