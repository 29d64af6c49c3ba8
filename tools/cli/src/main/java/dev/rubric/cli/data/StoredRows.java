package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Json;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.jdbc.RowSource;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.TableReader;
import dev.rubric.jpa.internal.jdbc.TreeReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's live rows in key order, streamed from a read-only transaction. */
final class StoredRows {
    private final TableSpec table;
    private final List<IncludedRelation> included;
    private final TenantScope scope;
    private final @Nullable PastRows past;
    private long seen;

    /** @param asOf null for the present */
    StoredRows(
            CommandCall call,
            CompiledSchema schema,
            List<IncludedRelation> included,
            TenantOptions tenants,
            @Nullable Instant asOf) {
        this.included = included;
        schema.model().requireEntity();
        table = TableSpec.of(schema);
        scope = tenants.scope(call, table);
        past = asOf == null ? null : requirePast(new PastRows(asOf), table, included);
    }

    /** Before anything is written, or a database started. */
    private static PastRows requirePast(PastRows past, TableSpec table, List<IncludedRelation> included) {
        CommandFailure.requirePossible(() -> past.from(table));
        for (IncludedRelation each : included) {
            CommandFailure.requirePossible(() ->
                    past.follow(table, table.schema().relation(each.relation().name())));
            requirePast(
                    past,
                    TableSpec.of(CompiledSchema.of(each.relation().target().schema())),
                    each.below());
        }
        return past;
    }

    List<IncludedRelation> included() {
        return included;
    }

    /** Returns their number. */
    long forEach(CommandCall call, String task, boolean showsProgress, Consumer<ArrayRecord> action)
            throws SQLException {
        try (DataConnection opened = DataConnection.open(call)) {
            Connection connection = forReading(opened, table);
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            if (!included.isEmpty()) {
                requireTables(opened, included);
                connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            }
            TenantOptions.enter(connection, table.schema().schemas(), scope);
            RowSource source = past == null ? RowSource.PRESENT : past;
            TableReader reader = new TableReader(table, SqlRunner.on(connection), scope::valueFor, source);
            long total = showsProgress && call.surroundings().terminal() ? reader.count() : 0;
            try (RowProgress progress = new RowProgress(call, task, () -> Math.min(1, (double) seen / total))) {
                Consumer<ArrayRecord> counted = record -> {
                    action.accept(record);
                    seen++;
                    progress.reached(total == 0 ? 0 : seen);
                };
                return included.isEmpty()
                        ? reader.forEach(counted)
                        : new TreeReader(SqlRunner.on(connection), scope::valueFor, source)
                                .forEach(table, included, counted);
            }
        }
    }

    private Connection forReading(DataConnection opened, TableSpec read) {
        return past == null ? opened.forReading(read) : opened.forHistory(read);
    }

    private void requireTables(DataConnection opened, List<IncludedRelation> included) {
        for (IncludedRelation each : included) {
            Stream.concat(Stream.of(each.relation().target()), each.relation().through().stream())
                    .map(read -> CompiledSchema.of(read.schema()))
                    .filter(read -> read.schemas().isInUnit(read))
                    .forEach(read -> forReading(opened, TableSpec.of(read)));
            requireTables(opened, each.below());
        }
    }

    /** What tells a person which row is being handed over: its key, or where there is none its number from 1. */
    String place(ArrayRecord row) {
        List<String> fields = scope.equals(TenantScope.ALL)
                ? table.primaryKey().columns().stream()
                        .map(column -> column.field().name())
                        .toList()
                : table.entity().key();
        List<@Nullable Object> key = fields.stream()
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
