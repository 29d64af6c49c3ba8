package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.row.RowWriter;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The statements on one record's row, in its session. It runs no hook, and throws whatever refuses them. */
record RecordRow(EntityMapping mapping, SavedRecords saved, ManagedEntities managed, SessionSql sql) {
    /** The row of these values' key as it is now, soft-deleted or not. */
    @Nullable
    Object @Nullable [] reread(@Nullable Object[] values) {
        return sql.run(mapping, null, table -> Optional.ofNullable(table.reread(values)))
                .orElse(null);
    }

    /** Has the database judge the values that Hibernate is to write, while it can still say which it refuses. */
    void requireStorable(RowChange change) {
        sql.run(mapping, new ConstraintErrors.Attempt(mapping.layout(), false, change.after()), table -> {
            table.probe().require(change.after(), change.changed()::get);
            return table;
        });
    }

    /** The row that the record names, for hooks to see. It is locked, and the record must not be stale. */
    @Nullable
    ArrayRecord findCurrent(RowRules rules, ArrayRecord record) {
        RowInput input = new InputReader(rules).trusted(record);
        refuse(input.faults());
        if (rules.match(input) == null) {
            return null;
        }
        managed.flush();
        boolean lock = rules.kind() != WriteKind.HARD_DELETE;
        @Nullable
        Object[] stored = sql.run(
                        mapping, new ConstraintErrors.Attempt(rules.layout(), false, input.values()), table -> {
                            table.probe()
                                    .require(
                                            input.values(),
                                            rules.layout().fields(rules.key().columns())::get);
                            return Optional.ofNullable(table.find(rules.key(), input.values(), lock));
                        })
                .orElse(null);
        if (stored == null || !rules.isVisible(stored)) {
            return null;
        }
        refuse(rules.staleness(input, stored));
        return saved.snapshot(stored);
    }

    /** One of the ways in which a {@link RowWriter} takes a row. */
    private interface RowCall {
        @Nullable
        RowChange on(RowWriter writer, RowInput input) throws SQLException;
    }

    RowChange write(RowRules rules, RowInput input) {
        return write(rules, input, null);
    }

    /** The entity is the application's own, where it gave one. */
    RowChange write(RowRules rules, RowInput input, @Nullable GeneratedEntity entity) {
        return requireNonNull(tryToWrite(rules, input, RowWriter::write, entity));
    }

    /** Null if something has taken one of its keys. */
    @Nullable
    RowChange insertIfAbsent(RowRules rules, RowInput input) {
        return tryToWrite(rules, input, RowWriter::insertIfAbsent, null);
    }

    private @Nullable RowChange tryToWrite(
            RowRules rules, RowInput input, RowCall call, @Nullable GeneratedEntity entity) {
        refuse(rules.layout().storedValues().certainFaults(input).isEmpty() ? List.of() : input.faults());
        managed.flush();
        EntityEvents events = new EntityEvents(managed, mapping, entity);
        ConstraintErrors.Attempt attempt =
                new ConstraintErrors.Attempt(rules.layout(), rules.kind() == WriteKind.HARD_DELETE, input.values());
        RowChange change = sql.run(
                        mapping,
                        attempt,
                        table -> Optional.ofNullable(call.on(new RowWriter(rules, table, events.listener()), input)))
                .orElse(null);
        if (change == null) {
            return null;
        }
        refuse(change.errors());
        if (change.effect() == RowChange.Effect.SKIPPED && !rules.kind().deletes()) {
            throw skipped();
        } else if (change.writes()) {
            StaleEntities.settle(managed, mapping, change);
            events.after(change);
        }
        return change;
    }

    RuntimeException skipped() {
        return sql.fail(WriteFailures.skipped(mapping.schema()));
    }

    void refuse(List<FieldError> errors) {
        if (!errors.isEmpty()) {
            throw sql.fail(WriteFailures.refusal(mapping.schema(), errors));
        }
    }
}
