package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.TrialQuery;
import dev.rubric.liquibase.internal.sql.HistoryDdl;
import dev.rubric.liquibase.internal.sql.HistoryTriggers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * The history that a live table has, and the state of its triggers.
 *
 * @param softDelete the column whose filling is recorded as a delete
 * @param faults how its function and its triggers differ from those that would be made now
 */
record HeldHistory(TableSpec.Name table, LiveHistory history, Optional<String> softDelete, List<String> faults) {
    static Optional<HeldHistory> read(Connection connection, LiveCatalog catalog, TableSpec.Name table)
            throws SQLException {
        Optional<LiveHistory> history = LiveHistory.of(catalog, table);
        if (history.isEmpty()) {
            return Optional.empty();
        }
        String faults = "SELECT coalesce(string_agg(fault, chr(10) ORDER BY fault), '') FROM ("
                + new HistoryTriggers(table).faults() + ") AS found(fault)";
        return Optional.of(new HeldHistory(
                table,
                history.get(),
                TrialQuery.text(connection, new HistoryDdl(table).softDeleteColumn()),
                TrialQuery.text(connection, faults)
                        .orElse("its triggers could not be examined")
                        .lines()
                        .toList()));
    }

    /** For a rollback, once the table and its history are as they were. With no index, no function can be made. */
    List<String> restart(boolean behind) {
        HistoryTriggers triggers = new HistoryTriggers(table);
        if (history.key(table).isEmpty()) {
            return List.of();
        }
        return behind ? List.of(triggers.create(), triggers.catchUp()) : List.of(triggers.create());
    }
}
