/** Jakarta Bean Validation, both ways. Records, typed views and entities report their rules to it with no set-up. */
@NullMarked
package dev.rubric.jpa.validation;

import org.jspecify.annotations.NullMarked;
