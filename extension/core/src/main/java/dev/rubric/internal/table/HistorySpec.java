package dev.rubric.internal.table;

import dev.rubric.internal.model.Names;
import java.util.List;
import java.util.Set;

/**
 * The table in which triggers keep each state of a table's rows. An entry holds the whole row after its change, and for
 * a delete the row as it was. Its names are permanent: databases hold them.
 */
public record HistorySpec(TableSpec table) {
    /** An identity column, which orders a row's entries. */
    public static final String ENTRY = "rubric_entry";

    /** One of insert, update, delete, restore and erase. */
    public static final String OPERATION = "rubric_operation";

    public static final String AT = "rubric_at";
    public static final String ACTOR = "rubric_actor";
    public static final String REASON = "rubric_reason";

    /** The columns that a history table has beside those of its table. */
    public static final Set<String> OWN_COLUMNS = Set.of(ENTRY, OPERATION, AT, ACTOR, REASON);

    /** The settings that the triggers read, which last one transaction. */
    public static final String ACTOR_SETTING = "rubric.actor";

    public static final String REASON_SETTING = "rubric.reason";

    public TableSpec.Name name() {
        return new TableSpec.Name(
                table.name().schema(), Names.historyTable(table.name().table()));
    }

    /** Those that are kept, under their own names and types, with no constraint or default. */
    public List<TableSpec.Column> columns() {
        return table.columns().stream()
                .filter(column -> !column.field().model().hidden())
                .toList();
    }

    /** With {@link #ENTRY}, what the history is indexed by. */
    public List<TableSpec.Column> key() {
        return table.primaryKey().columns();
    }
}
