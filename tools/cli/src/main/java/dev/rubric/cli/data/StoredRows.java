package dev.rubric.cli.data;

import dev.rubric.cli.frame.Invocation;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Json;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.TableReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table's live rows in key order, streamed from a read-only transaction. */
final class StoredRows {
    private final TableSpec table;
    private long seen;

    StoredRows(CompiledSchema schema) {
        schema.model().requireEntity();
        table = TableSpec.of(schema);
    }

    /** Returns their number. */
    long forEach(Invocation call, String task, boolean showsProgress, Consumer<ArrayRecord> action)
            throws SQLException {
        try (DataConnection opened = DataConnection.open(call)) {
            Connection connection = opened.forReading(table);
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            TableReader reader = new TableReader(table, SqlRunner.on(connection));
            long total = showsProgress && call.surroundings().terminal() ? reader.count() : 0;
            try (Progress progress = new Progress(call, task, () -> Math.min(1, (double) seen / total))) {
                return reader.forEach(record -> {
                    action.accept(record);
                    seen++;
                    progress.reached(total == 0 ? 0 : seen);
                });
            }
        }
    }

    /** What tells a person which row is being handed over: its key, or where there is none its number from 1. */
    String place(ArrayRecord row) {
        List<@Nullable Object> key = table.schema().model().requireEntity().key().stream()
                .<@Nullable Object>map(
                        field -> row.slot(table.schema().field(field).index()))
                .toList();
        return key.isEmpty() ? Long.toString(seen + 1) : Json.write(key.size() == 1 ? key.get(0) : key);
    }

    /** The number of the row that is being handed over, from 0. */
    long row() {
        return seen;
    }
}
