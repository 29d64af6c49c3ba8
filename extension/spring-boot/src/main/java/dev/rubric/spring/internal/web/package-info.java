/** Request bodies, their language, forms in the model, and problem responses. */
@NullMarked
package dev.rubric.spring.internal.web;

import org.jspecify.annotations.NullMarked;
