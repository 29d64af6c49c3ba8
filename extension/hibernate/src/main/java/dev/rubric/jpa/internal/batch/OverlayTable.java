package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a write's rows in a temporary table until all are known, for rows that refer to later ones. PostgreSQL checks
 * a reference when a statement ends, so they then go into the table in one.
 */
public final class OverlayTable implements BatchTarget {
    private static final String TABLE = "pg_temp.rubric_overlay";
    private static final String IS_NEW = "\"is new\"";
    /** New, and the work of one input row, so that it goes if that row is refused. */
    private static final String IS_SOLE = "\"is sole\"";

    private static final String CHANGED = "\"changed fields\"";

    private final TableLayout layout;
    private final SqlRunner sql;
    private final TableRows table;

    /** The one column of the key, beside the tenant. */
    private final String id;

    /** Null in a shared table. */
    private final @Nullable String tenant;

    public OverlayTable(TableLayout layout, SqlRunner sql, TableRows table) throws SQLException {
        this.layout = layout;
        this.sql = sql;
        this.table = table;

        this.id = last(layout.table().primaryKey().columns());
        this.tenant = layout.table().tenant().map(TableSpec.Column::sql).orElse(null);
        sql.execute(
                "CREATE TEMPORARY TABLE %s ON COMMIT DROP AS SELECT %s, true AS %s, true AS %s, B''::varbit AS %s, %s FROM %s WITH NO DATA"
                        .formatted(
                                TABLE,
                                TableLayout.names(layout.codecs(), ""),
                                IS_NEW,
                                IS_SOLE,
                                CHANGED,
                                eachReference(", ", i -> "0 AS " + setBy(i)),
                                layout.sqlName()));
        for (TableSpec.Key key : layout.keys()) {
            String unique = key.equals(layout.table().primaryKey()) ? "UNIQUE " : "";
            sql.execute("CREATE " + unique + "INDEX ON " + TABLE + " (" + String.join(", ", key.elements()) + ")");
        }
    }

    /** It holds whole rows, which refer to a key of one column within a tenant, and judges them in their order. */
    public static boolean suits(TableLayout layout) {
        List<TableSpec.Column> key = layout.table().primaryKey().columns();
        return key.size() == (layout.table().tenant().isPresent() ? 2 : 1)
                && !layout.hasDeferrableKey()
                && layout.selfReferences().stream()
                        .allMatch(reference -> layout.referred(reference).equals(key))
                && layout.filled().columns().stream()
                        .allMatch(column -> TableLayout.index(column) == layout.sequenceKey());
    }

    /** A temporary table takes a privilege, and a transaction that has used one cannot commit in two phases. */
    public static boolean isAllowed(SqlRunner sql) throws SQLException {
        return !sql.source().isDistributed()
                && sql.exists("SELECT 1 WHERE has_database_privilege(current_database(), 'TEMPORARY')", List.of());
    }

    /** Reads whole rows, since a later batch may need fields that this one does not. */
    @Override
    public List<@Nullable Object @Nullable []> find(
            TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, boolean lock) throws SQLException {
        BitSet fields = wanted.isEmpty() ? wanted : layout.everyField();
        String untouched = " AND NOT EXISTS (SELECT FROM " + TABLE + " o WHERE " + isRow("o." + id) + ")";
        List<@Nullable Object @Nullable []> found = table.find(layout.sqlName(), key, probes, fields, untouched, lock);
        List<@Nullable Object @Nullable []> held = table.find(TABLE, key, probes, fields, "", false);
        for (int i = 0; i < held.size(); i++) {
            if (held.get(i) != null) {
                found.set(i, held.get(i));
            }
        }
        return found;
    }

    @Override
    public void write(BatchPlan plan) throws SQLException {
        List<PlannedRow> changes =
                Stream.concat(plan.inserts.stream(), plan.updates.stream()).toList();
        UnnestedRows given = new UnnestedRows(layout.codecs(), PlannedRow.valuesOf(changes));
        given.add("bool", changes, change -> change.before == null ? "t" : "f");
        given.add("bool", changes, change -> change.isSole() ? "t" : "f");
        given.add("varbit", changes, this::bits);
        IntStream.range(0, layout.selfReferences().size())
                .forEach(i -> given.add("int4", changes, change -> Integer.toString(change.referenceSetBy[i])));
        sql.execute(
                "INSERT INTO %s AS o SELECT %s FROM %s ON CONFLICT (%s) DO UPDATE SET (%s, %s, %s) = (%s, false, o.%7$s | excluded.%7$s), %s"
                        .formatted(
                                TABLE,
                                given.columns(),
                                given.sql(),
                                String.join(", ", layout.table().primaryKey().elements()),
                                TableLayout.names(layout.codecs(), ""),
                                IS_SOLE,
                                CHANGED,
                                TableLayout.names(layout.codecs(), "excluded."),
                                eachReference(", ", i -> "%s = greatest(o.%1$s, excluded.%1$s)".formatted(setBy(i)))),
                given.parameters());
    }

    /** Adds the rows that refer to no row, and those that refer to them in turn. Returns whether it found any. */
    public boolean findDangling(DanglingRows dangling) throws SQLException {
        long known = dangling.count();
        for (ForeignKey reference : layout.selfReferences()) {
            sql.execute("CREATE INDEX ON " + TABLE + " (" + TableLayout.names(layout.codecs(reference.columns()), "")
                    + ")");
        }
        sql.execute("ANALYZE " + TABLE);
        String pointsNowhere =
                "%1$s IS NOT NULL AND NOT EXISTS (SELECT FROM %2$s t WHERE %4$s) AND NOT EXISTS (SELECT FROM %3$s t WHERE %4$s)";
        sql.query(
                """
                WITH RECURSIVE lost(id, goes, reference, input_row, tenant) AS (
                    (%s) UNION SELECT next.* FROM lost, LATERAL (%s OFFSET 0) next WHERE lost.goes)
                SELECT reference, input_row FROM lost""".formatted(
                        referrers(value -> pointsNowhere.formatted(value, TABLE, layout.sqlName(), isRow(value))),
                        referrers(value -> value + " = lost.id AND " + ownTenant() + " = lost.tenant")),
                List.of(),
                row -> dangling.add(row.getInt(1), row.getInt(2)));
        return dangling.count() > known;
    }

    private String referrers(UnaryOperator<String> condition) {
        return eachReference(
                " UNION ALL ",
                i -> "SELECT o.%s, o.%s, %s, o.%s, %s FROM %s o WHERE o.%4$s >= 0 AND %s"
                        .formatted(
                                id,
                                IS_SOLE,
                                i,
                                setBy(i),
                                ownTenant(),
                                TABLE,
                                condition.apply("o."
                                        + last(layout.selfReferences().get(i).columns()))));
    }

    /** That the row {@code t} has this id, in the tenant of the row {@code o}. */
    private String isRow(String value) {
        return "t." + id + " = " + value + (tenant == null ? "" : " AND t." + tenant + " = o." + tenant);
    }

    private String ownTenant() {
        return tenant == null ? "0" : "o." + tenant;
    }

    private static String last(List<TableSpec.Column> columns) {
        return columns.get(columns.size() - 1).sql();
    }

    /** Writes what it holds to the table. The count makes the updates run first, to free their unique values. */
    public void flush() throws SQLException {
        String columns = TableLayout.names(layout.codecs(), "");
        String assignments = layout.table().columns().stream()
                .filter(column -> !layout.table().primaryKey().columns().contains(column))
                .map(column -> "%s = CASE get_bit(o.%s, %s) WHEN 1 THEN o.%1$s ELSE t.%1$s END"
                        .formatted(column.sql(), CHANGED, TableLayout.index(column)))
                .collect(Collectors.joining(", "));
        String statement = """
                WITH updated AS (UPDATE %1$s t SET %2$s FROM %3$s o WHERE NOT o.%4$s AND %5$s RETURNING 1),
                inserted AS (INSERT INTO %1$s (%6$s) OVERRIDING SYSTEM VALUE
                    SELECT %6$s FROM %3$s WHERE %4$s AND (SELECT count(*) FROM updated) >= 0 RETURNING 1)
                SELECT 1 WHERE (SELECT count(*) FROM updated) + (SELECT count(*) FROM inserted) < (SELECT count(*) FROM %3$s)""";
        if (sql.exists(
                statement.formatted(layout.sqlName(), assignments, TABLE, IS_NEW, isRow("o." + id), columns),
                List.of())) {
            throw WriteFailures.skipped(layout.schema());
        }
        sql.execute("DROP TABLE " + TABLE);
    }

    private String bits(PlannedRow change) {
        char[] bits = new char[layout.codecs().size()];
        for (int field = 0; field < bits.length; field++) {
            bits[field] = change.fields.get(field) ? '1' : '0';
        }
        return new String(bits);
    }

    private static String setBy(int reference) {
        return "\"set by " + reference + "\"";
    }

    private String eachReference(String separator, IntFunction<String> part) {
        return IntStream.range(0, layout.selfReferences().size()).mapToObj(part).collect(Collectors.joining(separator));
    }
}
