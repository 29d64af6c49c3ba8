package dev.rubric.jpa.internal.query;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.graph.TreeHooks;
import dev.rubric.jpa.internal.observe.ObservedCall;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.SessionSql;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Updates or deletes all the rows of a selection in one statement. */
final class SetWrites {
    private final SessionSource sessions;
    private final RowSelection selection;
    private final EntityMapping mapping;

    SetWrites(SessionSource sessions, RowSelection selection) {
        this.sessions = sessions;
        this.selection = selection.copy();
        this.mapping = selection.mapping;
        mapping.requireOwnTable();
        selection.requireTenant(sessions);
        if (selection.limit >= 0 || selection.offset > 0) {
            throw new IllegalStateException(
                    "updateAll, increment and deleteAll take every row that matches, so the query may have"
                            + " no limit or offset; to write one page, pass all() to the store");
        }
    }

    long update(Map<String, ?> changes) {
        CompiledSchema schema = mapping.schema();
        for (String name : changes.keySet()) {
            CompiledField field = schema.field(name);
            if (field.model().role() == Role.VERSION
                    || field.model().role() == Role.DELETED_AT
                    || mapping.key().contains(field)
                    || (selection.across && field.equals(mapping.tenant()))) {
                throw new IllegalArgumentException("updateAll cannot set " + schema.name() + "." + field.name()
                        + ": a key never changes, and the version and deletedAt are kept by the store");
            } else if (field.model().traits().sqlGenerated() != null) {
                throw new IllegalArgumentException(
                        "updateAll cannot set " + schema.name() + "." + field.name() + ": the database computes it");
            }
        }
        ArrayRecord given =
                changes instanceof ArrayRecord own ? schema.record(own).withAddedErrorsOf(own) : schema.record(changes);
        CompiledField tenant = mapping.tenant();
        if (tenant != null && given.slot(tenant.index()) != null) {
            given = rules(WriteKind.UPDATE).admit(given);
        }
        ArrayRecord checked = given.validateNow(true).orThrow();
        RowPatch patch = patch(WriteKind.UPDATE, checked);
        Map<CompiledField, @Nullable Object> values = assignments(patch);
        CompiledField updatedAt = mapping.field(Role.UPDATED_AT);
        if (updatedAt != null && checked.slot(updatedAt.index()) != null) {
            // This is how rows are touched.
            values.put(updatedAt, checked.slot(updatedAt.index()));
        } else if (patch.sets().isEmpty()) {
            return 0;
        }
        warn("updateAll", List.of(Hook.BEFORE_VALIDATION, Hook.BEFORE_SAVE, Hook.BEFORE_UPDATE), "update");
        return set(values, Map.of(), patch, mapping.values(checked::slot));
    }

    /** The rows are locked and their sums validated first, so a refusal has changed nothing and names its rule. */
    long increment(Increments increments) {
        if (increments.amounts().isEmpty() || selection.rows == RowSelection.Rows.DELETED) {
            return 0;
        }
        warn("increment", List.of(Hook.BEFORE_VALIDATION, Hook.BEFORE_SAVE, Hook.BEFORE_UPDATE), "update");
        RowSelection locking = selection.copy();
        locking.rows = RowSelection.Rows.LIVE;
        locking.fields = increments.fieldsToCheck();
        locking.includes.clear();
        locking.lock = LockModeType.PESSIMISTIC_WRITE;
        locking.skipLocked = false;
        if (locking.after == null) {
            // In the order of the key, two such calls cannot deadlock.
            locking.order.clear();
        }
        return sessions.write(session -> {
            new ManagedEntities(sessions.unit(), session).flush();
            long[] locked = {0};
            try (Stream<SchemaRecord> rows = RecordCursor.stream(sessions, locking, ObservedCall.unobserved())) {
                rows.forEach(row -> {
                    increments.addedTo(row).validateChanges().orThrow();
                    locked[0]++;
                });
            }
            RowPatch patch = patch(WriteKind.UPDATE, mapping.schema().record(Map.of()));
            return locked[0] == 0 ? 0L : set(assignments(patch), increments.amounts(), patch, null);
        });
    }

    long delete() {
        if (!mapping.softDeletes()) {
            return hardDelete();
        } else if (!mapping.schema().ownedRelations().isEmpty()) {
            return selection.rows == RowSelection.Rows.DELETED ? 0 : deleteTrees(WriteKind.DELETE);
        }

        warn("deleteAll", List.of(Hook.BEFORE_DESTROY), "delete");
        RowPatch patch = patch(WriteKind.DELETE, mapping.schema().record(Map.of()));
        return set(assignments(patch), Map.of(), patch, null);
    }

    long hardDelete() {
        if (!mapping.schema().ownedRelations().isEmpty()) {
            return deleteTrees(WriteKind.HARD_DELETE);
        }
        warn("deleteAll", List.of(Hook.BEFORE_DESTROY), "delete");
        return run(new ConstraintErrors.Attempt(mapping.layout(), true, null), SelectionStatements::delete);
    }

    /** Owned children go with their parents, so the parents' keys are read first. */
    private long deleteTrees(WriteKind kind) {
        mapping.schema()
                .tree()
                .forEach(schema -> sessions.unit()
                        .skippedHooks()
                        .warn(
                                schema,
                                "deleteAll",
                                List.of(Hook.BEFORE_DESTROY),
                                "To run it, attach hooksInBulk() and pass the rows to delete(...)"));
        selection.fields = mapping.identity();
        selection.includes.clear();
        selection.lock = LockModeType.PESSIMISTIC_WRITE;
        return sessions.write(session -> {
            RecordGroup keys = new RecordGroup(sessions, mapping, null);
            List<ArrayRecord> parents = sessions
                    .inScope(
                            session,
                            () -> new SelectionStatements(sessions.unit(), session, selection)
                                    .rows(true)
                                    .getResultList())
                    .stream()
                    .map(row -> keys.add(row, mapping.identity()))
                    .toList();
            return new SessionTrees(new ManagedEntities(sessions.unit(), session), mapping)
                    .write(
                            rules(kind),
                            BulkOptions.defaults(),
                            TreeHooks.NONE,
                            node -> {},
                            write -> write.many(parents.iterator()))
                    .deleted();
        });
    }

    private void warn(String call, List<Hook> skipped, String instead) {
        sessions.unit()
                .skippedHooks()
                .warn(
                        mapping.schema(),
                        call,
                        skipped,
                        "It reads no rows, so it runs no hooks. To run them, attach hooksInBulk() and pass the rows to "
                                + instead + "(...)");
    }

    private RowRules rules(WriteKind kind) {
        return new RowRules(mapping.layout(), kind, sessions.caller());
    }

    private RowPatch patch(WriteKind kind, ArrayRecord record) {
        RowRules rules = rules(kind);
        return rules.patch(new InputReader(rules).trusted(record));
    }

    /** Each row that matches counts as changed, so the stamps are set with the rest. */
    private Map<CompiledField, @Nullable Object> assignments(RowPatch patch) {
        List<CompiledField> fields = mapping.schema().compiledFields();
        Map<CompiledField, @Nullable Object> values = new LinkedHashMap<>();
        patch.sets().stream().forEach(field -> values.put(fields.get(field), patch.value(field)));
        values.remove(mapping.tenant());
        patch.stamps().forEach(stamp -> values.put(fields.get(stamp.field()), stamp.value()));
        return values;
    }

    private long set(
            Map<CompiledField, @Nullable Object> values,
            Map<CompiledField, BigDecimal> amounts,
            RowPatch patch,
            @Nullable Object @Nullable [] shown) {
        if (selection.rows == RowSelection.Rows.DELETED) {
            return 0;
        }
        selection.rows = RowSelection.Rows.LIVE;
        List<CompiledField> counters = patch.increments().stream()
                .mapToObj(mapping.schema().compiledFields()::get)
                .toList();
        return run(
                new ConstraintErrors.Attempt(mapping.layout(), false, shown),
                statements -> statements.update(values, amounts, counters));
    }

    private long run(ConstraintErrors.Attempt attempt, ToLongFunction<SelectionStatements> statement) {
        return sessions.write(session -> {
            ManagedEntities managed = new ManagedEntities(sessions.unit(), session);
            SessionSql sql = new SessionSql(sessions.unit(), session);
            managed.flush();
            sql.run(mapping, attempt, table -> {
                @Nullable Object[] values = attempt.values();
                if (values != null) {
                    table.probe().require(values, field -> true);
                }
                return table;
            });
            long rows;
            try {
                rows = sessions.inScope(
                        session,
                        () -> statement.applyAsLong(new SelectionStatements(sessions.unit(), session, selection)));
            } catch (PersistenceException failure) {
                throw sql.fail(sql.translate(failure, attempt));
            }
            StaleEntities.settle(managed, mapping, attempt.removing());
            return rows;
        });
    }
}
