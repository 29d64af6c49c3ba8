/** Describes schemas to other tools: as JSON Schema, as OpenAPI components and as a diagram. */
@NullMarked
package dev.rubric.internal.document;

import org.jspecify.annotations.NullMarked;
