package dev.rubric.jpa.internal.session;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.entity.EntityMapping;

/**
 * A record that was persisted, has passed its before-hooks and rules, and waits for a flush.
 *
 * @param given the very record that the application passed
 */
public record DeferredInsert(EntityMapping mapping, RowInput row, SchemaRecord given, Authorship authorship) {}
