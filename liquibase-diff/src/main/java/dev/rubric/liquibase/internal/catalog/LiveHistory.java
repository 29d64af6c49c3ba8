package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.TableSpec;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A history table as the database has it. Its own columns tell it from another table of that name. */
public record LiveHistory(LiveTable table) {
    /** The name of the policy that lets the triggers write, and how the triggers' names begin. */
    public static final String PREFIX = "rubric_history";

    /** How the name of a column ends that keeps past values, in Java and in SQL. */
    public static final String PAST_SUFFIX = "[$][0-9]+$";

    private static final Pattern PAST = Pattern.compile(PAST_SUFFIX);

    public static TableSpec.Name nameOf(TableSpec.Name recorded) {
        return new TableSpec.Name(recorded.schema(), Names.historyTable(recorded.table()));
    }

    public static String indexOf(TableSpec.Name recorded) {
        return Names.withHash(recorded.table() + "_entries", recorded.table());
    }

    public static Optional<LiveHistory> of(LiveCatalog catalog, TableSpec.Name recorded) {
        return catalog.find(nameOf(recorded)).filter(LiveHistory::isOne).map(LiveHistory::new);
    }

    static boolean isOne(LiveTable table) {
        return table.columnNames().containsAll(HistorySpec.OWN_COLUMNS);
    }

    static boolean keepsPast(LiveTable.Column column) {
        return PAST.matcher(column.name()).find();
    }

    /** The columns that new entries fill from a row of this table. */
    public List<LiveTable.Column> columns(LiveTable recorded) {
        return table.columns().stream()
                .filter(column -> !HistorySpec.OWN_COLUMNS.contains(column.name()))
                .filter(column ->
                        !keepsPast(column) || recorded.findColumn(column.name()).isPresent())
                .toList();
    }

    /** The columns by which a row's entries are found; none if their index is missing. */
    public List<String> key(TableSpec.Name recorded) {
        return table.indexes().stream()
                .filter(index -> index.name().equals(indexOf(recorded)))
                .flatMap(index -> index.columns().stream())
                .filter(column -> !column.equals(HistorySpec.ENTRY))
                .toList();
    }
}
