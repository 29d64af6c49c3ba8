/** The metamodel bridge: an annotated entity class for each schema, generated while Hibernate boots. */
@NullMarked
package dev.rubric.jpa.internal.entity;

import org.jspecify.annotations.NullMarked;
