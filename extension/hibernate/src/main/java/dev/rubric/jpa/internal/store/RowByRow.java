package dev.rubric.jpa.internal.store;

import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.Result;
import dev.rubric.jpa.internal.store.BulkWrites.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A table-sized write for a database other than PostgreSQL. It stops at the first row that the database refuses. */
final class RowByRow {
    private static final int ROWS_NAMED = 1000;

    private final RecordWriter writer;
    private final EntityMapping mapping;
    private final Kind kind;
    private final Upserts upserts;
    private final BulkOptions options;
    private final List<BulkOptions.Reject> rejects = new ArrayList<>();
    private long inserted;
    private long updated;
    private long deleted;
    private long unchanged;

    RowByRow(RecordWriter writer, Kind kind, List<CompiledField> on, BulkOptions options) {
        this.writer = writer;
        this.mapping = writer.lifecycle().mapping();
        this.kind = kind;
        this.upserts = new Upserts(writer, on);
        this.options = options;
    }

    WriteResult write(Iterable<ArrayRecord> rows) {
        if (options.isDryRun()) {
            throw new UnsupportedOperationException("A dry run needs PostgreSQL");
        }
        List<ArrayRecord> records = new ArrayList<>();
        rows.forEach(
                row -> records.add(kind == Kind.DELETE ? row : mapping.schema().run(Hook.BEFORE_VALIDATION, row)));
        if (options.rejects().isEmpty()) {
            each(records, this::check);
        }
        try {
            each(records, this::write);
            options.rejects().ifPresent(rejects::forEach);
        } catch (RuntimeException failure) {
            writer.managed().session().markForRollbackOnly();
            throw failure;
        }
        options.progress().accept(records.size());
        return new WriteResult(inserted, updated, deleted, unchanged, rejects.size());
    }

    private void each(List<ArrayRecord> records, Consumer<ArrayRecord> step) {
        for (int row = 0; row < records.size(); row++) {
            try {
                step.accept(records.get(row));
            } catch (InvalidRecordException refusal) {
                int at = row;
                List<ValidationError> errors = refusal.errors().stream()
                        .<ValidationError>map(error -> FieldError.of(
                                        error, mapping.schema().schemas().messages())
                                .atRow(at))
                        .toList();
                if (refusal.refusedByDatabase()) {
                    throw InvalidRecordException.fromDatabase(refusal.schemaName(), errors, refusal.getCause());
                }
                rejects.add(new BulkOptions.Reject(row, records.get(row).withErrors(errors), errors));
            }
        }
        if (options.rejects().isEmpty() && !rejects.isEmpty()) {
            throw new InvalidRecordException(
                    mapping.schema().name(),
                    rejects.stream()
                            .limit(ROWS_NAMED)
                            .flatMap(reject -> reject.errors().stream())
                            .toList());
        }
    }

    private void check(ArrayRecord record) {
        if (kind == Kind.INSERT) {
            record.validateNow(false).orThrow();
        } else if (kind != Kind.DELETE) {
            writer.lifecycle().screen(record);
        }
    }

    private void write(ArrayRecord record) {
        if (kind == Kind.DELETE) {
            if (writer.delete(record, false)) {
                deleted++;
            } else {
                unchanged++;
            }
            return;
        }
        if (kind == Kind.SAVE
                && options.isUpdateOnly()
                && upserts.stored(record).isEmpty()) {
            BrokenRule brokenRule = BrokenRule.worded(BulkOptions.NOT_FOUND, "No stored row has this key");
            throw new InvalidRecordException(
                    mapping.schema().name(), List.of(mapping.key().get(0).fieldError(brokenRule, null)));
        }
        ArrayRecord saved = kind == Kind.INSERT
                ? writer.insert(record)
                : kind == Kind.UPDATE ? writer.update(record) : upserts.save(record);
        if (saved == null || saved.savedChanges().isEmpty()) {
            unchanged++;
        } else if (Result.writeOf(saved).orElseThrow().inserted()) {
            inserted++;
        } else {
            updated++;
        }
    }
}
