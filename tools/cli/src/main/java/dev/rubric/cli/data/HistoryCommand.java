package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Json;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.history.TableHistory;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "history", description = "Prints who changed a row, when and how, oldest first.")
final class HistoryCommand implements CommandAction {
    @Parameters(index = "0", paramLabel = "NAME", description = "The schema, which has @history.")
    String name = "";

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "KEY",
            description = "The row's key. For a composite key, a value for each of its fields.")
    List<String> key = new ArrayList<>();

    @Mixin
    TenantOptions tenants = new TenantOptions();

    @Override
    public ExitStatus run(CommandCall call) throws SQLException {
        CompiledSchema schema = call.schemas().get(name);
        schema.model().requireEntity();
        TableSpec table = TableSpec.of(schema);
        CommandFailure.requirePossible(() -> TableHistory.require(table));
        List<HistoryEntry> entries = read(call, table, KeyArguments.parse(table, key), tenants.scope(call, table));
        if (call.json()) {
            for (HistoryEntry entry : entries) {
                Map<String, @Nullable Object> line = heading(entry);
                line.put("data", entry.record());
                call.printJson(line);
            }
        } else {
            new TextTable(changeRows(entries)).print(call.out());
        }
        call.out().flush();
        if (entries.isEmpty()) {
            call.err().println(schema.name() + " " + String.join(" ", key) + " has no history.");
        }
        return ExitStatus.DONE;
    }

    private static List<HistoryEntry> read(
            CommandCall call, TableSpec table, List<@Nullable Object> key, TenantScope scope) throws SQLException {
        try (DataConnection opened = DataConnection.open(call)) {
            Connection connection = opened.forHistory(table);
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            TenantOptions.enter(connection, table.schema().schemas(), scope);
            return new TableHistory(table, SqlRunner.on(connection), scope).entries(key);
        } catch (IllegalStateException failure) {
            if (!scope.isAll()) {
                throw failure;
            }
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "several tenants have a " + table.schema().name() + " with this key; give --tenant VALUE",
                    failure);
        }
    }

    private static Map<String, @Nullable Object> heading(HistoryEntry entry) {
        Map<String, @Nullable Object> heading = new LinkedHashMap<>();
        heading.put("operation", entry.operation().name().toLowerCase(Locale.ROOT));
        heading.put("at", entry.at());
        heading.put("actor", entry.actor());
        heading.put("reason", entry.reason());
        return heading;
    }

    /** A row for each changed field, of which an entry's first has its heading. Values are spelled as in JSON. */
    private static List<Map<String, @Nullable Object>> changeRows(List<HistoryEntry> entries) {
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        Map<String, @Nullable Object> before = Map.of();
        for (HistoryEntry entry : entries) {
            Map<String, @Nullable Object> after = ArrayRecord.of(entry.record()).jsonView();
            Map<String, @Nullable Object> row = heading(entry);
            if (entry.changes().isEmpty()) {
                rows.add(row);
            }
            for (String field : entry.changes().keySet()) {
                row.put("field", field);
                row.put("before", entry.operation() == HistoryEntry.Operation.INSERT ? null : shown(before.get(field)));
                row.put("after", shown(after.get(field)));
                rows.add(row);
                row = new LinkedHashMap<>();
            }
            before = after;
        }
        return rows;
    }

    /** A blank cell is null, so blank text is quoted. */
    private static @Nullable Object shown(@Nullable Object value) {
        return value instanceof String text && text.isBlank() ? Json.write(text) : value;
    }
}
