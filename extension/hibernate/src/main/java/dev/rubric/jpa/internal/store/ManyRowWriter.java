package dev.rubric.jpa.internal.store;

import dev.rubric.RecordTable;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.bulk.BulkJob;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.spool.BatchFeed;
import dev.rubric.jpa.internal.spool.LazyRecords;
import dev.rubric.jpa.internal.spool.RowReading;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Hands a write of many rows to the set-based writer, in the session's transaction. */
record ManyRowWriter(WriteContext context, SessionSource sessions, EntityMapping mapping) {
    WriteResult write(WriteKind kind, TableSpec.Key key, Iterable<?> rows) {
        if (rows instanceof RecordTable table) {
            WriteContext.requireSchema(mapping, table.schema());
        }
        if (rows instanceof Collection<?> all) {
            return run(
                    kind,
                    key,
                    BulkOptions.defaults(),
                    take -> kind.inserts()
                            ? LazyRecords.of(mapping.schema(), all, take)
                            : all.stream().map(take).toList());
        }
        return write(kind, key, StreamSupport.stream(rows.spliterator(), false), BulkOptions.defaults());
    }

    WriteResult write(WriteKind kind, TableSpec.Key key, Stream<?> rows, BulkOptions options) {
        return run(kind, key, options, take -> {
            Iterator<ArrayRecord> once = rows.map(take).iterator();
            return () -> once;
        });
    }

    /** Gives the rows, each as the given function takes it. */
    private interface RowSource {
        Iterable<ArrayRecord> rows(Function<@Nullable Object, ArrayRecord> take);
    }

    /** Writes the rows, and returns them as they are stored. */
    RecordTable writeAndRead(WriteKind kind, TableSpec.Key key, Iterable<?> rows) {
        if (rows instanceof RecordTable table) {
            WriteContext.requireSchema(mapping, table.schema());
        }
        BulkOptions options = BulkOptions.defaults();
        RowSource source = take ->
                StreamSupport.stream(rows.spliterator(), false).map(take).toList();
        return inSession(kind, key, options, source, (session, records) -> {
            TreeWriter trees = trees(session);
            trees.many(session.rules(), records, options, true);
            return trees.storedRoots();
        });
    }

    private WriteResult run(WriteKind kind, TableSpec.Key key, BulkOptions options, RowSource source) {
        return inSession(kind, key, options, source, (rows, records) -> {
            WriteHooks hooks = rows.saved().hooks();
            // A stream cannot be looked through for children beforehand.
            boolean hasTrees = !mapping.schema().ownedRelations().isEmpty()
                    && (!(records instanceof List<ArrayRecord> all)
                            || all.stream().anyMatch(record -> TreeWriter.isNeeded(hooks, kind, record)));
            if (hasTrees) {
                return trees(rows).many(rows.rules(), records, options, false);
            }
            return mapping.schema().hooksInBulk()
                    ? new HookedRows(rows, options).write(records)
                    : writeUnhooked(rows, records, options);
        });
    }

    private TreeWriter trees(RowsInSession rows) {
        mapping.schema().tree().stream()
                .filter(schema -> !schema.hooksInBulk())
                .forEach(schema -> warnOfHooks(schema, rows.rules().kind()));
        return new TreeWriter(
                rows.saved().later(), rows.managed().session(), rows.saved().hooks());
    }

    private void warnOfHooks(CompiledSchema schema, WriteKind kind) {
        context.unit()
                .skippedHooks()
                .warn(
                        schema,
                        "A write of many rows",
                        skippedBy(kind),
                        "To run it for each row, attach hooksInBulk() to the schema");
    }

    private <T> T inSession(
            WriteKind kind,
            TableSpec.Key key,
            BulkOptions options,
            RowSource source,
            BiFunction<RowsInSession, Iterable<ArrayRecord>, T> write) {
        mapping.requireOwnTable();
        SessionSource later = sessions.anchored();
        RowRules rules = BulkJob.rules(mapping.layout(), kind, key, later.caller(), options);
        boolean alone = !sessions.inTransaction();
        return sessions.write(session -> {
            Iterable<ArrayRecord> records = source.rows(row -> {
                ArrayRecord record = rules.admit(WriteContext.take(mapping, later, row));
                // Where rejects are collected, a row without its key is one of them.
                if (options.rejects().isEmpty() && !kind.inserts()) {
                    WriteContext.requireKey(mapping, record, kind);
                }
                return record;
            });
            ManagedEntities managed = new ManagedEntities(sessions.unit(), session);
            WriteHooks hooks = new WriteHooks(context.running(), mapping, WriteHooks.ALL);
            RowsInSession rows = new RowsInSession(managed, rules, new SavedRecords(later, session, hooks));
            managed.flush();
            // An application's own transaction may have deferred a constraint on purpose.
            if (alone) {
                rows.checkAtOnce();
            }
            return write.apply(rows, records);
        });
    }

    private WriteResult writeUnhooked(RowsInSession rows, Iterable<ArrayRecord> records, BulkOptions options) {
        RowRules rules = rows.rules();
        CompiledSchema schema = mapping.schema();
        warnOfHooks(schema, rules.kind());
        InputReader reader = new InputReader(rules);
        boolean tidies = !rules.kind().deletes() && schema.hasHooks(Hook.BEFORE_VALIDATION);
        RowReading reading = !tidies
                ? reader::read
                : (index, given) -> {
                    ArrayRecord record = schema.adopt(given);
                    return reader.read(
                            index,
                            record.unreadable()
                                    ? record
                                    : context.running().inTenant(mapping, Hook.BEFORE_VALIDATION, record));
                };
        boolean repeatable = records instanceof List && !schema.hasBehaviour();
        return rows.write(
                repeatable ? BatchFeed.repeatable(rules, records, reading) : BatchFeed.spooled(rules, records, reading),
                options,
                null);
    }

    private static List<Hook> skippedBy(WriteKind kind) {
        return switch (kind) {
            case INSERT -> List.of(Hook.BEFORE_SAVE, Hook.BEFORE_CREATE);
            case UPSERT -> List.of(Hook.BEFORE_SAVE, Hook.BEFORE_CREATE, Hook.BEFORE_UPDATE);
            case UPDATE, STRICT_UPDATE, RESTORE -> List.of(Hook.BEFORE_SAVE, Hook.BEFORE_UPDATE);
            case DELETE, HARD_DELETE -> List.of(Hook.BEFORE_DESTROY);
        };
    }
}
