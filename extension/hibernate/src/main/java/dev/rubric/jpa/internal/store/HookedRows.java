package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.KeyEntries;
import dev.rubric.jpa.internal.batch.StoredMatches;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A write of many rows under {@code hooksInBulk()}. The before-hooks of all rows run first, then one set-based write,
 * then the after-hooks. If the write finds a row new that was taken for stored, or the other way round, the wrong
 * hooks ran, so all is undone and done again.
 */
final class HookedRows {
    private static final int MOST_TRIES = 16;

    private final RowsInSession rows;
    private final RowRules rules;
    private final TableLayout layout;
    private final WriteHooks hooks;
    private final InputReader reader;
    private final BulkOptions options;
    private final KeyEntries entries;

    /** By key entry, each row as the rows so far will leave it; null where there is none. */
    private final Map<String, @Nullable Object @Nullable []> known = new HashMap<>();

    /** What is expected of each row of input. */
    private final List<RowChange> expected = new ArrayList<>();

    /** The entry by which each row of input names a row. */
    private final List<@Nullable String> named = new ArrayList<>();

    /** By index, the rows that a try has refused. */
    private final Map<Integer, BulkOptions.Reject> rejected = new TreeMap<>();

    HookedRows(RowsInSession rows, BulkOptions options) {
        this.rows = rows;
        this.rules = rows.rules();
        this.layout = rules.layout();
        this.hooks = rows.saved().hooks();
        this.reader = new InputReader(rules);
        this.options = options;
        this.entries = new KeyEntries(layout, rules.key());
    }

    WriteResult write(Iterable<ArrayRecord> source) {
        List<ArrayRecord> records = new ArrayList<>();
        source.forEach(records::add);
        TransactionOutcome outcome =
                rows.managed().unit().transactions().of(rows.managed().session());
        List<RowChange> changes = new ArrayList<>();
        WriteResult result = rows.run(table -> {
            for (int tries = 0; tries < MOST_TRIES; tries++) {
                Runnable undoReports = outcome.checkpoint();
                // What the hooks write is undone with the rows.
                try (SqlSavepoint savepoint = new SqlSavepoint(table.sql())) {
                    WriteResult tried = tryToWrite(records, changes);
                    if (tried != null && !options.isDryRun()) {
                        savepoint.keep();
                        undoReports = () -> {};
                    }
                    if (tried != null) {
                        return tried;
                    }
                } finally {
                    undoReports.run();
                }
            }
            throw SqlStates.unseenRival(layout.schema().name());
        });
        if (!options.isDryRun()) {
            rows.conclude(changes);
        }
        return result;
    }

    /** Null if the wrong hooks ran. Otherwise it adds what was carried out to the changes. */
    private @Nullable WriteResult tryToWrite(List<ArrayRecord> records, List<RowChange> changes) {
        known.clear();
        expected.clear();
        named.clear();
        readStored(records);
        List<RowInput> inputs = new ArrayList<>(records.size());
        records.forEach(record -> inputs.add(prepare(record, inputs.size())));
        rows.managed().flush();
        Map<Integer, @Nullable Object[]> inserted = new HashMap<>();
        BulkOptions noting = options.rejects().isEmpty()
                ? options
                : options.rejectsTo(reject -> rejected.putIfAbsent(reject.row(), reject));
        // Held back, since this try may be undone.
        List<Map<String, Long>> cleared = new ArrayList<>();
        BatchFeed feed = BatchFeed.repeatable(rules, inputs, (index, input) -> (RowInput) requireNonNull(input));
        WriteResult result =
                rows.write(feed, noting.onCleared(cleared::add), (values, index) -> inserted.put(index, values));
        List<RowChange> done = carriedOut(inserted);
        if (done == null) {
            return null;
        }
        changes.addAll(done);
        options.rejects().ifPresent(rejected.values()::forEach);
        cleared.forEach(options.cleared());
        return result;
    }

    /** Locks in the order that every writer does. */
    private void readStored(List<ArrayRecord> records) {
        Map<String, @Nullable Object[]> probes = new TreeMap<>(StoredMatches::order);
        List<RowInput> inputs = records.stream()
                .map(reader::trusted)
                .filter(input -> rules.match(input) != null)
                .toList();
        learn(inputs);
        for (RowInput input : inputs) {
            String entry = entries.spelled(rules.match(input));
            if (entry != null && !known.containsKey(entry)) {
                probes.put(entry, input.values());
            }
        }
        Iterator<@Nullable Object @Nullable []> found = rows.find(
                        rules.key(), List.copyOf(probes.values()), rules.kind() != WriteKind.HARD_DELETE)
                .iterator();
        probes.keySet().forEach(entry -> known.put(entry, found.next()));
    }

    private void learn(List<RowInput> inputs) {
        if (entries.needsDatabase()) {
            rows.run(table -> {
                entries.learnWarily(table, inputs.stream().map(RowInput::values).toList());
                return table;
            });
        }
    }

    private @Nullable String entryOf(RowInput input) {
        String entry = rules.match(input);
        if (entry != null) {
            learn(List.of(input));
        }
        return entries.spelled(entry);
    }

    private @Nullable ArrayRecord stored(ArrayRecord record) {
        String entry = entryOf(reader.trusted(record));
        if (entry != null && !known.containsKey(entry)) {
            readStored(List.of(record));
        }
        @Nullable Object[] values = known.get(entry);
        return values == null || !rules.isVisible(values) ? null : rows.saved().snapshot(values);
    }

    private RowInput prepare(ArrayRecord record, int index) {
        hooks.running().requireIdle(rows.mapping(), record);
        BulkOptions.Reject earlier = rejected.get(index);
        RowInput input;
        if (earlier != null) {
            input = reader.trusted(record)
                    .at(index)
                    .refused(ArrayRecord.of(earlier.record()).fieldErrors());
        } else {
            input = record.unreadable()
                    ? reader.read(index, record)
                    : afterHooks(record).at(index);
        }
        String entry = entryOf(input);
        named.add(entry);
        RowChange change = rules.decide(input, known.get(entry));
        if (entry != null && change.writes()) {
            known.put(entry, change.effect() == RowChange.Effect.DELETE ? null : change.after());
        }
        if (change.effect() == RowChange.Effect.INSERT) {
            // The hooks of a later row may see a key that Java has just made, so it must be the one that is stored.
            rows.mapping().key().stream()
                    .filter(field -> change.after()[field.index()] != null)
                    .forEach(field -> input.values()[field.index()] = change.after()[field.index()]);
        }
        expected.add(change);
        return input;
    }

    private RowInput afterHooks(ArrayRecord record) {
        if (rules.kind() == WriteKind.INSERT) {
            ArrayRecord whole = hooks.beforeInsert(record);
            return reader.trusted(whole).refused(whole.fieldErrors());
        } else if (rules.kind() == WriteKind.UPSERT) {
            return read(hooks.beforeSave(record, rules.key(), this::stored));
        }
        ArrayRecord stored = stored(record);
        if (stored == null) {
            return reader.read(0, record);
        } else if (rules.kind().deletes()) {
            return reader.read(0, record.withAddedErrorsOf(hooks.run(Hook.BEFORE_DESTROY, stored)));
        }
        return read(hooks.over(stored, record, hooks.beforePatch(hooks.laidOver(stored, record))));
    }

    private RowInput read(WriteHooks.Prepared prepared) {
        List<FieldError> errors = prepared.whole().fieldErrors();
        return errors.isEmpty()
                ? reader.read(0, prepared.record())
                : reader.trusted(prepared.record()).refused(errors);
    }

    /** Null unless the write inserted just the rows that were expected to be new. */
    private @Nullable List<RowChange> carriedOut(Map<Integer, @Nullable Object[]> inserted) {
        List<RowChange> changes = new ArrayList<>();
        Map<String, @Nullable Object[]> newRows = new HashMap<>();
        for (int index = 0; index < expected.size(); index++) {
            RowChange change = expected.get(index);
            String entry = named.get(index);
            @Nullable Object[] fresh = inserted.get(index);
            if (rejected.containsKey(index) || change.effect() == RowChange.Effect.MISSING) {
                continue;
            }
            if (change.effect() == RowChange.Effect.REFUSED
                    || (fresh != null) != (change.effect() == RowChange.Effect.INSERT)) {
                return null;
            } else if (fresh != null) {
                newRows.put(entry, fresh);
                changes.add(RowChange.stored(null, fresh));
            } else {
                // A later mention of a new row had no key when it was planned.
                changes.add(change.storedAs(newRows.getOrDefault(entry, change.after())));
            }
        }
        return changes;
    }
}
