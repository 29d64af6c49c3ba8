package dev.rubric.jpa.internal.history;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.TableSpec;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Collectors;

/** What an entry means, as SQL conditions on the alias {@code h} of a history table. */
public final class EntrySql {
    /** An erasure says nothing of the row itself. */
    public static final String IS_STATE = isState("h");

    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");

    private final TableSpec table;
    private final HistorySpec history;

    public EntrySql(TableSpec table) {
        this.table = table;
        this.history = TableHistory.require(table);
    }

    /** An instant that the server takes as it is. It would round a finer one, perhaps past an entry. */
    public static Instant comparable(Instant instant) {
        return instant.isBefore(EARLIEST)
                ? EARLIEST
                : instant.isAfter(LATEST) ? LATEST : instant.truncatedTo(ChronoUnit.MICROS);
    }

    public String from() {
        return history.name().sql() + " h";
    }

    /**
     * That the row left the table. A soft delete differs from that only in being the entry that sets the date. An entry
     * whose key did not fit a new type counts too, since nothing links it to the entry that ended it.
     */
    public String isRemoval() {
        String deleted = "h." + HistorySpec.OPERATION + " = 'delete'";
        String left = table.column(Role.DELETED_AT)
                .map(column ->
                        "%s AND (h.%s IS NULL OR (SELECT o.%2$s IS NOT NULL %s ORDER BY o.%s DESC LIMIT 1) IS TRUE)"
                                .formatted(deleted, column.sql(), others("<"), HistorySpec.ENTRY))
                .orElse(deleted);
        return history.key().stream()
                .map(column -> "h." + column.sql() + " IS NULL OR ")
                .collect(Collectors.joining("", "(", left + ")"));
    }

    /** That it was written at such a time, where the operator is {@code <} or {@code <=}. */
    static String isDated(String operator, Instant instant) {
        return dated("h", operator, instant);
    }

    /** That its row has a later state, which was written at such a time. */
    String isReplaced(String operator, Instant instant) {
        return "EXISTS (SELECT 1 " + others(">") + " AND " + dated("o", operator, instant) + ")";
    }

    /** The earlier or later states of the same row. */
    private String others(String operator) {
        String sameRow = history.key().stream()
                .map(column -> "o." + column.sql() + " = h." + column.sql())
                .collect(Collectors.joining(" AND "));
        return "FROM %s o WHERE %s AND o.%s %s h.%3$s AND %s"
                .formatted(history.name().sql(), sameRow, HistorySpec.ENTRY, operator, isState("o"));
    }

    private static String dated(String alias, String operator, Instant instant) {
        return alias + "." + HistorySpec.AT + " " + operator + " "
                + SqlText.quoted(comparable(instant).toString()) + "::timestamptz";
    }

    private static String isState(String alias) {
        return alias + "." + HistorySpec.OPERATION + " <> 'erase'";
    }
}
