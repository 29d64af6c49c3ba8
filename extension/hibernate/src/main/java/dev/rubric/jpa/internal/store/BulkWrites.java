package dev.rubric.jpa.internal.store;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.bulk.Operation;
import dev.rubric.jpa.internal.bulk.TableWriter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.Sessions;
import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.hibernate.jdbc.ReturningWork;
import org.jspecify.annotations.Nullable;

/** Hands a table-sized write to the set-based writer, on the session's own connection. */
record BulkWrites(Writes writes, Sessions sessions, EntityMapping mapping) {
    enum Kind {
        INSERT,
        UPDATE,
        SAVE,
        DELETE
    }

    WriteResult write(Kind kind, List<CompiledField> on, Iterable<?> rows) {
        if (rows instanceof RecordTable table) {
            Writes.requireSchema(mapping, table.schema());
        }
        if (rows instanceof Collection<?> all) {
            return run(kind, on, all.stream().map(row -> take(kind, row, true)).toList(), BulkOptions.defaults());
        }
        return write(kind, on, StreamSupport.stream(rows.spliterator(), false), BulkOptions.defaults());
    }

    WriteResult write(Kind kind, List<CompiledField> on, Stream<?> rows, BulkOptions options) {
        Iterator<ArrayRecord> records =
                rows.map(row -> take(kind, row, options.rejects().isEmpty())).iterator();
        return run(kind, on, () -> records, options);
    }

    /** Where rejects are collected, a row without its key is one of them. */
    private ArrayRecord take(Kind kind, @Nullable Object row, boolean allOrNothing) {
        ArrayRecord record = Writes.take(mapping, row);
        if (allOrNothing
                && (kind == Kind.UPDATE || kind == Kind.DELETE)
                && mapping.keyOf(record).contains(null)) {
            throw kind == Kind.UPDATE ? MutationException.updateWithoutKey() : MutationException.deleteWithoutKey();
        }
        return record;
    }

    private WriteResult run(Kind kind, List<CompiledField> on, Iterable<ArrayRecord> rows, BulkOptions options) {
        mapping.requireOwnTable();
        boolean alone = !sessions.inTransaction();
        return sessions.write(session -> {
            if (!sessions.unit().isPostgres()) {
                RecordWriter writer =
                        new RecordWriter(sessions, session, new Lifecycle(writes.inFlight(), mapping, Lifecycle.NONE));
                return new RowByRow(writer, kind, on, options).write(rows);
            }
            Operation operation = switch (kind) {
                case INSERT -> Operation.insert();
                case UPDATE -> Operation.update();
                case SAVE -> Upserts.operation(mapping, on);
                case DELETE -> Operation.delete();
            };
            ManagedEntities managed = new ManagedEntities(sessions.unit(), session);
            managed.flush();
            WriteResult result = onConnection(managed, connection -> {
                // An application's own transaction may have deferred a constraint on purpose.
                if (alone) {
                    TableWriter.checkAtOnce(connection);
                }
                return new TableWriter(mapping.table()).write(connection, operation, rows, options);
            });
            StaleEntities.settle(managed, mapping, kind == Kind.DELETE);
            return result;
        });
    }

    /** The writer undoes a refused write, but a refusal by the database dooms the transaction here as on every path. */
    static <T> T onConnection(ManagedEntities managed, ReturningWork<T> work) {
        try {
            return managed.session().doReturningWork(work);
        } catch (InvalidRecordException refusal) {
            if (refusal.refusedByDatabase()) {
                managed.session().markForRollbackOnly();
            }
            throw refusal;
        } catch (PersistenceException failure) {
            managed.session().markForRollbackOnly();
            throw managed.unit().refusals().translate(failure, null);
        }
    }
}
