package dev.rubric.jpa.internal.store;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.Origin;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.RecordGroup;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.session.SessionSource;
import org.jspecify.annotations.Nullable;

/** What all the writes of one unit share. */
public record WriteContext(RubricUnit unit, RunningHooks running, PersistedKeys persisted) {
    public WriteContext(RubricUnit unit) {
        this(unit, new RunningHooks(unit), new PersistedKeys(unit));
    }

    /** The record behind a record or a typed view, and otherwise null. */
    public static @Nullable SchemaRecord recordIn(@Nullable Object object) {
        if (object instanceof TypedRecord<?> view) {
            return view.record();
        }
        return object instanceof SchemaRecord record ? record : null;
    }

    /** The entity schema of a record, or the one that its shape was derived from. */
    public EntityMapping mappingOf(SchemaRecord record) {
        return unit.mapping(record.schema().source().orElse(record.schema()).name());
    }

    static void requireSchema(EntityMapping mapping, Schema given) {
        String name = mapping.schema().name();
        if (!given.name().equals(name) && !given.source().orElse(given).name().equals(name)) {
            throw MutationException.schemaMismatch(name, given.name());
        }
    }

    static void requireKey(EntityMapping mapping, ArrayRecord record, WriteKind kind) {
        if (mapping.keyOf(record).contains(null)) {
            throw kind.deletes() ? MutationException.deleteWithoutKey() : MutationException.updateWithoutKey();
        }
    }

    /** As {@link #take}, in the tenant of the call. It throws if the schema needs one and the call has none. */
    public static ArrayRecord admit(EntityMapping mapping, SessionSource sessions, @Nullable Object row) {
        ArrayRecord record = take(mapping, sessions, row);
        return mapping.layout().tenant() == TableLayout.NONE
                ? record
                : new TenantPolicy(mapping.layout(), sessions.scope().valueFor(mapping.table())).admit(record);
    }

    /** The tenant that a record was read in, even if a projection left the field out. */
    private static @Nullable Object tenantRead(EntityMapping mapping, ArrayRecord record) {
        int field = mapping.layout().tenant();
        if (field == TableLayout.NONE || !record.isStored()) {
            return null;
        }
        Origin origin = record.origin();
        Origin.Place place = record.storedValue(field) == null && origin != null ? origin.place() : null;
        return place == null ? record.storedValue(field) : place.tenant();
    }

    /** A row as a record of the store's schema. It counts as read only if it shows this tenant's row of the same key. */
    public static ArrayRecord take(EntityMapping mapping, @Nullable SessionSource sessions, @Nullable Object row) {
        SchemaRecord given = recordIn(row);
        if (given == null) {
            mapping.requireOneUnit(row);
            return mapping.layout()
                    .storedValues()
                    .withoutGenerated(mapping.schema().adopt(row));
        } else if (given.schema() != mapping.schema()) {
            requireSchema(mapping, given.schema());
        }
        if (sessions != null) {
            ArrayRecord.of(given).requireRelationsStorable();
        }
        boolean isShape = !given.schema().name().equals(mapping.schema().name());
        ArrayRecord record = (isShape
                        ? mapping.schema().record(given)
                        : mapping.schema().adopt(given))
                .withAddedErrorsOf(ArrayRecord.of(given));
        boolean sameRow = record.isStored()
                && RecordGroup.reflects(record, mapping, sessions)
                && (record.isAsRead()
                        || mapping.key().stream().map(CompiledField::index).noneMatch(record::isChanged));
        record = TenantPolicy.keep(mapping.layout(), tenantRead(mapping, record), record);
        return sameRow
                ? record
                : mapping.layout().storedValues().withoutGenerated(record.isStored() ? record.asInput() : record);
    }
}
