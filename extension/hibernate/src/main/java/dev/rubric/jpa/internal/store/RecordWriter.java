package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.query.Query;
import dev.rubric.jpa.internal.query.Result;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.Outcome;
import dev.rubric.jpa.internal.session.Sessions;
import dev.rubric.jpa.internal.store.EntityRows.Row;
import jakarta.persistence.OptimisticLockException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Inserts, updates and deletes one record in an open transaction. */
final class RecordWriter {
    private final Sessions later;
    private final ManagedEntities managed;
    private final EntityMapping mapping;
    private final Lifecycle lifecycle;
    private final EntityRows rows;

    /** The records that it returns load their relations through {@code later}. */
    RecordWriter(Sessions later, SessionImplementor session, Lifecycle lifecycle) {
        this.later = later;
        this.managed = new ManagedEntities(later.unit(), session);
        this.mapping = lifecycle.mapping();
        this.lifecycle = lifecycle;
        this.rows = new EntityRows(managed, mapping);
        mapping.requireOwnTable();
    }

    Sessions later() {
        return later;
    }

    Lifecycle lifecycle() {
        return lifecycle;
    }

    ManagedEntities managed() {
        return managed;
    }

    /** Every live row, whatever the default scope. */
    Query table() {
        return new Query(new Sessions(later.unit(), managed.session(), null), mapping).unscoped();
    }

    ArrayRecord insert(ArrayRecord record) {
        return insert(record, new Row(managed.session(), mapping.newEntity(), false));
    }

    ArrayRecord insert(ArrayRecord record, Row row) {
        lifecycle.inFlight().requireIdle(mapping, record);
        ArrayRecord valid = lifecycle.before(record, true);
        try (row) {
            rows.insert(row.entity(), valid);
        }
        return finish(null, storedValues(row.entity()));
    }

    /** Null if no live row has the record's key. */
    @Nullable
    ArrayRecord update(ArrayRecord record) {
        lifecycle.inFlight().requireIdle(mapping, record);
        List<@Nullable Object> key = key(record, MutationException::updateWithoutKey);
        if (!record.isStored() || record.isPartial()) {
            lifecycle.screen(record);
            return patch(key, record);
        }
        ArrayRecord valid = lifecycle.before(record, false);
        @Nullable Object[] asRead = mapping.values(record::storedValue);
        CompiledField deletedAt = mapping.field(Role.DELETED_AT);
        if (deletedAt != null && asRead[deletedAt.index()] != null) {
            return null;
        } else if (mapping.changes(asRead, overlay(asRead, record, valid)).isEmpty() && !claimsOtherVersion(record)) {
            return finish(asRead, asRead);
        }
        Row row = rows.load(key, false);
        return row == null ? null : write(row, record, before -> overlay(before, record, valid));
    }

    private boolean claimsOtherVersion(ArrayRecord record) {
        CompiledField version = mapping.field(Role.VERSION);
        return version != null && record.isChanged(version.index());
    }

    /** Hooks and the rules of the whole record see the stored row with the patch laid over it. */
    private @Nullable ArrayRecord patch(List<@Nullable Object> key, ArrayRecord patch) {
        Row row = rows.load(key, false);
        if (row == null) {
            return null;
        }
        return write(row, patch, before -> {
            ArrayRecord whole = snapshot(before).patched(patch);
            return overlay(before, whole, lifecycle.beforePatch(whole));
        });
    }

    private ArrayRecord write(Row row, ArrayRecord given, UnaryOperator<@Nullable Object[]> change) {
        @Nullable Object[] before = row.entity().values();
        try (row) {
            requireVersion(given, before);
            rows.update(row, change.apply(before), given);
        }
        return finish(before, storedValues(row.entity()));
    }

    /** The stored values, with what the caller or a hook changed since the record was read. */
    @Nullable
    Object[] overlay(@Nullable Object[] stored, ArrayRecord read, ArrayRecord valid) {
        @Nullable Object[] values = stored.clone();
        for (CompiledField field : mapping.schema().compiledFields()) {
            int i = field.index();
            Role role = field.model().role();
            boolean writable = role == Role.DATA || (role == Role.CREATED_AT && valid.slot(i) != null);
            if (writable
                    && valid.isSupplied(i)
                    && !mapping.key().contains(field)
                    && !mapping.codec(field).same(read.storedValue(i), valid.slot(i))) {
                values[i] = valid.slot(i);
            }
        }
        return values;
    }

    /** The EntityManager's merge: an update if the row exists, else an insert. */
    ArrayRecord merge(ArrayRecord record) {
        ArrayRecord updated = mapping.keyOf(record).contains(null) ? null : update(record);
        return updated != null ? updated : insert(record);
    }

    boolean delete(ArrayRecord record, boolean hard) {
        lifecycle.inFlight().requireIdle(mapping, record);
        Row row = rows.load(key(record, MutationException::deleteWithoutKey), hard && mapping.softDeletes());
        if (row == null) {
            return false;
        }
        @Nullable Object[] before = row.entity().values();
        CompiledField deletedAt = mapping.field(Role.DELETED_AT);
        try (row) {
            requireVersion(record, before);
            lifecycle.run(Hook.BEFORE_DESTROY, snapshot(before));
            if (hard || deletedAt == null) {
                rows.remove(row);
            } else {
                rows.update(row, with(before, deletedAt, mapping.now()), Map.of());
                managed.evictCached(Set.of(mapping));
                managed.session().detach(row.entity());
            }
        }
        conclude(before, row.entity().values(), saved -> lifecycle.run(Hook.AFTER_DESTROY, saved));
        return true;
    }

    /** The version is not checked, since the delete bumped it past that of any record which the caller holds. */
    @Nullable
    ArrayRecord restore(ArrayRecord record) {
        mapping.requireSoftDelete();
        lifecycle.inFlight().requireIdle(mapping, record);
        Row row = rows.load(key(record, MutationException::updateWithoutKey), true);
        if (row == null) {
            return null;
        }
        CompiledField deletedAt = requireNonNull(mapping.field(Role.DELETED_AT));
        @Nullable Object[] before = row.entity().values();
        try (row) {
            ArrayRecord whole = snapshot(before).withValue(deletedAt.index(), null);
            rows.update(row, with(overlay(before, whole, lifecycle.beforePatch(whole)), deletedAt, null), whole);
        }
        StaleEntities.settle(managed, mapping, false);
        return finish(before, storedValues(row.entity()));
    }

    private static @Nullable Object[] with(@Nullable Object[] values, CompiledField field, @Nullable Object value) {
        @Nullable Object[] changed = values.clone();
        changed[field.index()] = value;
        return changed;
    }

    private List<@Nullable Object> key(ArrayRecord record, Supplier<MutationException> missing) {
        requireCast(record, mapping.key());
        List<@Nullable Object> key = mapping.keyOf(record);
        if (key.contains(null)) {
            throw missing.get();
        }
        return key;
    }

    private void requireCast(ArrayRecord record, List<CompiledField> fields) {
        for (CompiledField field : fields) {
            if (record.slot(field.index()) instanceof UncastValue uncast) {
                throw new InvalidRecordException(
                        mapping.schema().name(), List.of(field.fieldError(uncast.brokenRule(), uncast)));
            }
        }
    }

    private void requireVersion(ArrayRecord record, @Nullable Object[] stored) {
        CompiledField field = mapping.field(Role.VERSION);
        Object version = field == null || !record.isSupplied(field.index()) ? null : record.slot(field.index());
        if (field != null && version != null && !version.equals(stored[field.index()])) {
            requireCast(record, List.of(field));
            managed.session().markForRollbackOnly();
            throw new OptimisticLockException(
                    mapping.schema().name() + " was changed since it was read: the record has version " + version
                            + " and the row " + stored[field.index()] + ". Reload it and try again");
        }
    }

    /** A column with a type of its own may round or pad what it is given, so then the row is read back. */
    private @Nullable Object[] storedValues(GeneratedEntity entity) {
        @Nullable Object[] values = entity.values();
        if (managed.unit().isPostgres() && !mapping.hasAdoptedTypes()) {
            return values;
        }
        return table().withDeleted()
                .find(mapping.keyOf(values))
                .map(row -> mapping.values(ArrayRecord.of(row)::slot))
                .orElse(values);
    }

    ArrayRecord snapshot(@Nullable Object[] values) {
        return new Result(later, mapping, null).add(values.clone());
    }

    /** Makes the saved record, and runs the hooks that follow a save. A new row has no values before. */
    ArrayRecord finish(@Nullable Object @Nullable [] before, @Nullable Object[] after) {
        return conclude(before, after, saved -> lifecycle.after(saved, before == null));
    }

    private ArrayRecord conclude(
            @Nullable Object @Nullable [] before, @Nullable Object[] after, Consumer<ArrayRecord> hooks) {
        Outcome outcome = new Outcome(later.unit(), managed.session());
        Result.Written written = new Result.Written(before == null, mapping.changes(before, after), outcome);
        ArrayRecord saved = new Result(later, mapping, written).add(after);
        if (lifecycle.hooks().contains(Hook.AFTER_COMMIT)) {
            outcome.report(saved);
        }
        try {
            hooks.accept(saved);
        } catch (RuntimeException failure) {
            // The row is written, so only a rollback can abort the operation.
            managed.session().markForRollbackOnly();
            throw failure;
        }
        return saved;
    }
}
