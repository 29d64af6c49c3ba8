package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.SessionSql;
import java.util.List;
import java.util.Map;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Writes one record in an open transaction, between its hooks. */
public final class RecordWriter {
    private final EntityMapping mapping;
    private final TableLayout layout;
    private final WriteHooks hooks;
    private final SavedRecords saved;
    private final ManagedEntities managed;
    private final RecordRow row;
    private final WriteCaller caller;

    /** The records that it returns load their relations through {@code later}. */
    RecordWriter(SessionSource later, SessionImplementor session, WriteHooks hooks) {
        this.mapping = hooks.mapping();
        this.layout = mapping.layout();
        this.hooks = hooks;
        this.caller = later.caller();
        this.saved = new SavedRecords(later, session, hooks);
        this.managed = new ManagedEntities(later.unit(), session);
        this.row = new RecordRow(mapping, saved, managed, new SessionSql(later.unit(), session));
        mapping.requireOwnTable();
        layout.requireWritable();
    }

    /** For a call of the EntityManager's, which runs every hook. */
    public static RecordWriter of(WriteContext context, SessionImplementor session, EntityMapping mapping) {
        return new RecordWriter(
                SessionSource.of(context.unit(), session),
                session,
                new WriteHooks(context.running(), mapping, WriteHooks.ALL));
    }

    public ArrayRecord insert(ArrayRecord record) {
        return isTree(WriteKind.INSERT, record)
                ? requireNonNull(tree(new RowRules(layout, WriteKind.INSERT, caller), record))
                : insert(record, null);
    }

    /** Whether the write may reach owned children. */
    public boolean isTree(WriteKind kind, ArrayRecord record) {
        return TreeWriter.isNeeded(hooks, kind, record);
    }

    private @Nullable ArrayRecord tree(RowRules rules, ArrayRecord record) {
        return new TreeWriter(saved.later(), managed.session(), hooks).one(rules, record);
    }

    /** With an entity, that is then managed and holds the stored values. */
    public ArrayRecord insert(ArrayRecord record, @Nullable GeneratedEntity entity) {
        return insert(record, entity, entity != null);
    }

    private ArrayRecord insert(ArrayRecord record, @Nullable GeneratedEntity entity, boolean ofEntity) {
        RowInput ready = readyToInsert(record);
        RowInput input = ofEntity ? layout.filled().withoutNulls(ready) : ready;
        RowChange change = row.write(new RowRules(layout, WriteKind.INSERT, caller), input, entity);
        if (entity != null) {
            managed.adopt(entity, change.after());
        }
        return saved.conclude(change);
    }

    /** Runs all that comes before the SQL of an insert. */
    RowInput readyToInsert(ArrayRecord record) {
        hooks.running().requireIdle(mapping, record);
        return new InputReader(new RowRules(layout, WriteKind.INSERT, caller))
                .trusted(valid(hooks.beforeInsert(record)));
    }

    /** Null if no live row has the record's key. */
    @Nullable
    ArrayRecord update(ArrayRecord record) {
        RowRules rules = begin(record, WriteKind.UPDATE);
        if (isTree(WriteKind.UPDATE, record)) {
            return tree(rules, record);
        } else if (record.isStored() && !record.isPartial()) {
            RowInput input = changesOf(rules, record, hooks.beforeUpdate(record));
            @Nullable Object[] asRead = mapping.values(record::storedValue);
            if (!rules.isVisible(asRead)) {
                return null;
            }
            return conclude(rules.patch(input).asksNothing() ? rules.decide(input, asRead) : row.write(rules, input));
        } else if (!hooks.runBefore()) {
            return conclude(row.write(rules, new InputReader(rules).read(0, record)));
        }
        row.refuse(hooks.screen(record));
        ArrayRecord stored = row.findCurrent(rules, record);
        return stored == null ? null : patch(rules, hooks.laidOver(stored, record));
    }

    private @Nullable ArrayRecord patch(RowRules rules, ArrayRecord whole) {
        return conclude(row.write(rules, changesOf(rules, whole, hooks.beforePatch(whole))));
    }

    /** A hook cannot move the write to another row. */
    private RowInput changesOf(RowRules rules, ArrayRecord shown, ArrayRecord hooked) {
        ArrayRecord changed = WriteHooks.withChanges(shown, shown, valid(hooked));
        return new InputReader(rules).trusted(mapping.withKey(changed, mapping.keyOf(shown)));
    }

    /** The EntityManager's merge: an update if the row exists, else an insert. */
    public ArrayRecord merge(ArrayRecord record, boolean ofEntity) {
        ArrayRecord updated = mapping.keyOf(record).contains(null) ? null : update(record);
        return updated != null ? updated : ofEntity ? insert(record, null, true) : insert(record);
    }

    ArrayRecord upsert(ArrayRecord record, TableSpec.Key key) {
        boolean byPrimaryKey = key.equals(layout.table().primaryKey());
        if (isTree(WriteKind.UPSERT, record)) {
            return requireNonNull(tree(new RowRules(layout, WriteKind.UPSERT, key, caller), record));
        } else if (byPrimaryKey && mapping.keyOf(record).contains(null)) {
            return insert(record);
        } else if (byPrimaryKey && record.isStored()) {
            ArrayRecord updated = update(record);
            return updated != null ? updated : upsert(record.asInput(), key);
        }
        hooks.running().requireIdle(mapping, record);
        RowRules rules = new RowRules(layout, WriteKind.UPSERT, key, caller);
        InputReader reader = new InputReader(rules);
        if (!hooks.runBefore()) {
            return saved.conclude(row.write(rules, reader.read(0, record)));
        }
        row.refuse(hooks.screen(record));
        WriteHooks.Prepared prepared = prepare(rules, record);
        if (prepared.stored() == null && (hooks.has(Hook.BEFORE_CREATE) || hooks.has(Hook.BEFORE_UPDATE))) {
            // What a create hook made must not be written over a row that a rival has just inserted.
            RowChange inserted = row.insertIfAbsent(rules, reader.trusted(prepared.whole()));
            if (inserted != null) {
                return saved.conclude(inserted);
            }
            prepared = prepare(rules, record);
        }
        return saved.conclude(row.write(rules, reader.read(0, prepared.record())));
    }

    private WriteHooks.Prepared prepare(RowRules rules, ArrayRecord record) {
        WriteHooks.Prepared prepared = hooks.beforeSave(record, rules.key(), named -> row.findCurrent(rules, named));
        valid(prepared.whole());
        return prepared;
    }

    /** Whether a live row has the record's key. */
    public boolean exists(ArrayRecord record) {
        @Nullable Object[] stored = row.reread(mapping.values(record::slot));
        return stored != null && new RowRules(layout, WriteKind.UPDATE, caller).isVisible(stored);
    }

    /** Returns whether a row was deleted; with {@code mustGo}, one that the database keeps is a failure. */
    public boolean delete(ArrayRecord record, WriteKind kind, boolean mustGo) {
        RowRules rules = begin(record, kind);
        if (isTree(kind, record)) {
            return tree(rules, record) != null;
        }
        RowInput input = new InputReader(rules).read(0, record);
        row.refuse(input.faults());
        if (hooks.has(Hook.BEFORE_DESTROY)) {
            ArrayRecord stored = row.findCurrent(rules, record);
            if (stored == null) {
                return false;
            }
            row.refuse(hooks.run(Hook.BEFORE_DESTROY, stored).addedErrors());
        }
        RowChange change = row.write(rules, input);
        if (change.deletes()) {
            saved.conclude(change);
        } else if (mustGo && change.effect() == RowChange.Effect.SKIPPED) {
            throw row.skipped();
        }
        return change.deletes();
    }

    /** Null if no row has the record's key. */
    @Nullable
    ArrayRecord restore(ArrayRecord record) {
        mapping.requireSoftDelete();
        RowRules rules = begin(record, WriteKind.RESTORE);
        row.refuse(record.addedErrors());
        if (isTree(WriteKind.RESTORE, record)) {
            ArrayRecord keyed = mapping.withKey(mapping.schema().record(Map.of()), mapping.keyOf(record));
            return tree(rules, TenantPolicy.keep(layout, layout.tenantOf(record), keyed));
        }
        ArrayRecord stored = row.findCurrent(rules, record);
        return stored == null
                ? null
                : patch(
                        rules,
                        stored.withValue(
                                requireNonNull(mapping.field(Role.DELETED_AT)).index(), null));
    }

    /** What a flush is to write for an entity that was changed directly, from the values that it was loaded with. */
    public RowChange changeAtFlush(@Nullable Object[] stored, @Nullable Object[] values) {
        ArrayRecord changed = saved.snapshot(stored);
        for (CompiledField field : mapping.schema().compiledFields()) {
            if (!mapping.codec(field).same(stored[field.index()], values[field.index()])) {
                // A NaN that a setter was given is input, and no stored value.
                changed = changed.withValue(
                        field.index(), field.cast(mapping.codec(field).toInput(values[field.index()])));
            }
        }
        // The flush may come in the middle of a call for another tenant, and the stored row knows its own.
        RowRules rules = new RowRules(layout, WriteKind.UPDATE, new WriteCaller(TenantScope.ALL, caller.authorship()));
        changed = rules.admit(changed);
        RowChange change = rules.decide(changesOf(rules, changed, hooks.beforeUpdate(changed)), stored);
        row.refuse(change.errors());
        if (change.writes()) {
            row.requireStorable(change);
        }
        return change;
    }

    /** The row of these values' key as it is now, or the values if it is gone. */
    public @Nullable Object[] reread(@Nullable Object[] values) {
        return requireNonNullElse(row.reread(values), values);
    }

    /** Runs the hooks that follow such a flush, and says if there are any. Hibernate does not read the row back, so that is done for them. */
    public boolean afterFlush(@Nullable Object[] before, @Nullable Object[] values) {
        if (hooks.runAfter()) {
            saved.conclude(RowChange.stored(before, reread(values)));
        }
        return hooks.runAfter();
    }

    private RowRules begin(ArrayRecord record, WriteKind kind) {
        hooks.running().requireIdle(mapping, record);
        for (CompiledField field : mapping.key()) {
            if (record.slot(field.index()) instanceof UncastValue uncast) {
                row.refuse(List.of(field.fieldError(uncast.brokenRule(), uncast)));
            }
        }
        WriteContext.requireKey(mapping, record, kind);
        return new RowRules(layout, kind, caller);
    }

    private @Nullable ArrayRecord conclude(RowChange change) {
        return change.effect() == RowChange.Effect.MISSING ? null : saved.conclude(change);
    }

    private ArrayRecord valid(ArrayRecord checked) {
        row.refuse(checked.fieldErrors());
        return checked;
    }
}
