package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.jdbc.RowRefusals;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves one record by a key, whatever other transactions do with the same key meanwhile. */
final class SingleWrite {
    /** A rival that inserts the key is found by the next look; another try is for one that also deletes it. */
    private static final int MOST_INSERTS = 3;

    private final Job job;
    private final Layout layout;
    private final Statements sql;
    private final TableRows table;
    private final Merger merger;

    SingleWrite(Job job, Connection connection) {
        this.job = job;
        this.layout = job.layout();
        this.sql = new Statements(connection);
        this.table = new TableRows(layout, sql);
        this.merger = new Merger(job);
    }

    Saved save(ArrayRecord record) throws SQLException {
        Row row = new RowMaker(job).fromRecord(0, record);
        SQLException clash = null;
        for (int inserts = 0; ; inserts++) {
            @Nullable Object[] stored = job.match(row) == null ? null : lock(row);
            if (stored != null) {
                return update(row, stored);
            }
            refuse(row.faultsIfNew().isEmpty() ? row.faults() : row.faultsIfNew());
            if (clash != null && (inserts == MOST_INSERTS || !mayBeRival(row, clash))) {
                throw refusal(clash, row.values());
            }
            try {
                return new Saved(insert(row), null, true);
            } catch (SQLException failure) {
                clash = requireRefusal(failure);
            }
        }
    }

    private boolean mayBeRival(Row row, SQLException clash) throws SQLException {
        return job.match(row) != null
                && layout.refusals
                        .brokenKey(sql.connection(), clash)
                        .filter(job.key()::equals)
                        .isPresent();
    }

    private @Nullable Object @Nullable [] lock(Row row) throws SQLException {
        List<@Nullable Object[]> probe = Collections.singletonList(row.values());
        return table.find(job.key(), probe, layout.fields(layout.spec.columns()), TableRows.FOR_UPDATE)
                .get(0);
    }

    private @Nullable Object[] insert(Row row) throws SQLException {
        @Nullable Object[] values = merger.fresh(row);
        if (layout.sequenceKey != Layout.NONE && values[layout.sequenceKey] instanceof Long given) {
            new NewKeys(layout, sql).pass(given);
        }
        List<Codec> columns = layout.inserted(values);
        String what = columns.isEmpty()
                ? "DEFAULT VALUES"
                : "(" + Layout.names(columns, "") + ") OVERRIDING SYSTEM VALUE VALUES (?"
                        + ", ?".repeat(columns.size() - 1) + ")";
        return returning("INSERT INTO " + layout.table() + " " + what, columns, values);
    }

    private Saved update(Row row, @Nullable Object[] stored) throws SQLException {
        if (layout.isDeleted(stored)) {
            refuse(row.faults());
            refuse(List.of(layout.fieldError(job.key().field(), BrokenRule.UNIQUE, stored)));
        }
        Merger.Merged merged = merger.merge(row, stored);
        refuse(merged.errors());
        if (merged.changed().isEmpty()) {
            return new Saved(stored, stored, false);
        }
        List<Codec> changed = layout.codecs(merged.changed());
        List<Codec> key = layout.codecs(layout.spec.primaryKey().columns());
        String statement =
                "UPDATE " + layout.table() + " SET " + equated(changed, ", ") + " WHERE " + equated(key, " AND ");
        try {
            return new Saved(
                    returning(
                            statement,
                            Stream.concat(changed.stream(), key.stream()).toList(),
                            merged.values()),
                    stored,
                    true);
        } catch (SQLException failure) {
            throw refusal(requireRefusal(failure), merged.values());
        }
    }

    private @Nullable Object[] returning(String statement, List<Codec> bound, @Nullable Object[] values)
            throws SQLException {
        try (Checkpoint checkpoint = new Checkpoint(sql.connection());
                PreparedStatement write =
                        sql.prepare(statement + " RETURNING " + Layout.names(layout.codecs, ""), List.of())) {
            for (int i = 0; i < bound.size(); i++) {
                bound.get(i).bind(write, i + 1, values[Layout.index(bound.get(i).column())]);
            }
            try (ResultSet stored = write.executeQuery()) {
                if (!stored.next()) {
                    throw new SQLException("A trigger or a policy of " + layout.spec.name() + " left the row out");
                }
                checkpoint.keep();
                return table.read(stored, 1, layout.codecs);
            }
        }
    }

    private static String equated(List<Codec> columns, String separator) {
        return columns.stream().map(codec -> codec.column().sql() + " = ?").collect(Collectors.joining(separator));
    }

    private static SQLException requireRefusal(SQLException failure) throws SQLException {
        if (!RowRefusals.isRefusal(failure)) {
            throw failure;
        }
        return failure;
    }

    private RuntimeException refusal(SQLException failure, @Nullable Object[] values) throws SQLException {
        FieldError error = Batches.explain(job, sql.connection(), failure);
        return Outcome.refusal(
                layout, List.of(layout.fieldError(error.field(), error.brokenRule(), values)), true, failure);
    }

    private void refuse(List<FieldError> errors) {
        if (!errors.isEmpty()) {
            throw Outcome.refusal(layout, errors, false, null);
        }
    }
}
