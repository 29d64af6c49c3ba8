package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes the statements that carry a plan out. Each keeps its parameters beside its text. */
record BatchSql(RowRules rules, ShardRoute route) {
    record Statement(String text, List<String> parameters) {}

    private TableLayout layout() {
        return rules.layout();
    }

    /** For rows of one shape. They are inserted in their order. */
    Statement insert(List<PlannedRow> rows, String condition) {
        List<ColumnCodec> columns = layout().codecsBut(rows.get(0).leftOut(layout()));
        if (columns.isEmpty()) {
            return new Statement(
                    "INSERT INTO " + layout().sqlName() + " SELECT FROM generate_series(1, " + rows.size() + ")"
                            + condition,
                    List.of());
        }
        UnnestedRows given = new UnnestedRows(columns, PlannedRow.valuesOf(rows));
        return new Statement(
                "INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE SELECT %s FROM %s%s"
                        .formatted(
                                layout().sqlName(),
                                TableLayout.names(columns, ""),
                                given.columns(),
                                given.sql(),
                                condition),
                given.parameters());
    }

    /** Each row sets just the columns that it changes. */
    Statement update(List<PlannedRow> rows) {
        BitSet byAny = new BitSet();
        rows.forEach(row -> byAny.or(row.fields));
        List<TableSpec.Column> key = layout().table().primaryKey().columns();
        UnnestedRows given = new UnnestedRows(layout().codecs(key), PlannedRow.valuesOf(rows));
        StringJoiner assignments = new StringJoiner(", ");
        for (ColumnCodec codec : layout().codecs(byAny)) {
            int field = TableLayout.index(codec.column());
            String name = codec.column().sql();
            String value = given.add(
                    codec,
                    rows.stream()
                            .map(row -> row.fields.get(field) ? row.after : new Object[row.after.length])
                            .toList());
            if (!rows.stream().allMatch(row -> row.fields.get(field))) {
                String sets = given.add("bool", rows, row -> row.fields.get(field) ? "t" : "f");
                value = "CASE WHEN " + sets + " THEN " + value + " ELSE t." + name + " END";
            }
            assignments.add(name + " = " + value);
        }
        return new Statement(
                "UPDATE %s t SET %s FROM %s WHERE %s"
                        .formatted(layout().sqlName(), assignments, given.sql(), route.matches(key, rows.get(0).after)),
                given.parameters());
    }

    /** The rows were not locked, so each is removed only while it still has what its input claimed of it. */
    Statement delete(List<PlannedRow> rows) {
        List<TableSpec.Column> key = layout().table().primaryKey().columns();
        UnnestedRows given = new UnnestedRows(layout().codecs(key), PlannedRow.valuesOf(rows));
        BitSet guarded = new BitSet();
        List<@Nullable Object[]> claims = new ArrayList<>();
        for (PlannedRow row : rows) {
            @Nullable Object[] claim = new Object[row.after.length];
            for (RowPatch.FieldValue guard : rules.patch(row.input).guards()) {
                claim[guard.field()] = guard.value();
                guarded.set(guard.field());
            }
            claims.add(claim);
        }
        StringBuilder condition = new StringBuilder(route.matches(key, rows.get(0).after));
        for (ColumnCodec codec : layout().codecs(guarded)) {
            condition.append(" AND (%s IS NULL OR %1$s = t.%s)"
                    .formatted(given.add(codec, claims), codec.column().sql()));
        }
        return new Statement(
                "DELETE FROM " + layout().sqlName() + " t USING " + given.sql() + " WHERE " + condition,
                given.parameters());
    }

    /**
     * Updates and inserts in one, since PostgreSQL checks a reference when a statement ends. Its result is the number
     * of rows written. The count makes the updates run first, to free their unique values.
     */
    Statement together(List<PlannedRow> updates, Collection<List<PlannedRow>> inserts) {
        List<Statement> parts = new ArrayList<>();
        if (!updates.isEmpty()) {
            parts.add(update(updates));
        }
        inserts.forEach(
                rows -> parts.add(insert(rows, updates.isEmpty() ? "" : " WHERE (SELECT count(*) FROM part0) >= 0")));
        StringJoiner writes = new StringJoiner(", ", "WITH ", "");
        StringJoiner counts = new StringJoiner(" + ", " SELECT ", "");
        for (int i = 0; i < parts.size(); i++) {
            writes.add("part" + i + " AS (" + parts.get(i).text + " RETURNING 1)");
            counts.add("(SELECT count(*) FROM part" + i + ")");
        }
        return new Statement(
                writes.toString() + counts,
                parts.stream().flatMap(part -> part.parameters.stream()).toList());
    }
}
