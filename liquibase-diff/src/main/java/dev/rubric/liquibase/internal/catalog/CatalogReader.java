package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a {@link LiveCatalog} in one round trip, however many tables there are. It needs no rights on them. */
public final class CatalogReader {
    /** Holds for a {@code pg_namespace n} that is not PostgreSQL's own. */
    public static final String USER_SCHEMA = "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'";

    private static final String QUERIES = """
            SELECT current_schema();

            SELECT c.oid, n.nspname, c.relname, pg_get_partkeydef(c.oid), c.relkind, c.relrowsecurity, c.relforcerowsecurity
            FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE c.oid IN (%1$s) ORDER BY n.nspname, c.relname;

            %2$s;

            SELECT a.attrelid, a.attnum, a.attname, format_type(a.atttypid, a.atttypmod), a.atttypid,
                a.attnotnull, pg_get_expr(d.adbin, d.adrelid), a.attidentity, a.attgenerated,
                CASE WHEN a.attidentity <> '' OR d.oid IS NOT NULL THEN
                    (SELECT min(s.seqstart) FROM pg_depend o JOIN pg_sequence s ON s.seqrelid = o.objid
                     WHERE o.refclassid = 'pg_class'::regclass AND o.refobjid = a.attrelid AND o.refobjsubid = a.attnum
                         AND o.classid = 'pg_class'::regclass) END,
                CASE WHEN a.attcollation <> t.typcollation THEN a.attcollation::regcollation::text END,
                (SELECT concat(CASE WHEN NOT pg_collation_is_visible(oid) THEN collnamespace::regnamespace || '.' END, collname)
                 FROM pg_collation WHERE oid = a.attcollation AND oid <> t.typcollation)
            FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
                LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
            WHERE a.attrelid IN (%1$s) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attrelid, a.attnum;

            SELECT i.indrelid, x.relname, i.indkey::text, i.indisprimary, i.indisunique, pg_get_constraintdef(k.oid),
                i.indisvalid AND i.indimmediate AND i.indexprs IS NULL AND i.indnatts = i.indnkeyatts,
                pg_get_expr(i.indpred, i.indrelid), pg_get_indexdef(i.indexrelid, 0, true), i.indnkeyatts,
                k.condeferrable, k.condeferred, i.indisvalid,
                ARRAY(SELECT opcname::text FROM unnest(i.indclass::oid[]) WITH ORDINALITY AS part(class, place)
                    JOIN pg_opclass ON oid = class ORDER BY place),
                ARRAY(SELECT coalesce(collname::text, '') FROM unnest(i.indcollation::oid[]) WITH ORDINALITY AS part(id, place)
                    LEFT JOIN pg_collation ON oid = id ORDER BY place)
            FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid
                LEFT JOIN pg_constraint k ON k.conindid = i.indexrelid AND k.contype IN ('p', 'u', 'x')
            WHERE i.indrelid IN (%1$s) ORDER BY x.relname;

            SELECT k.conrelid, k.conname, array_to_string(k.conkey, ' '), k.convalidated, pg_get_constraintdef(k.oid),
                pg_get_expr(k.conbin, k.conrelid), n.nspname, c.relname, k.confdeltype,
                ARRAY(SELECT attname::text FROM unnest(k.confkey) WITH ORDINALITY AS part(number, place)
                    JOIN pg_attribute ON attrelid = k.confrelid AND attnum = number ORDER BY place),
                k.condeferrable, k.condeferred, k.confupdtype
            FROM pg_constraint k LEFT JOIN pg_class c ON c.oid = k.confrelid LEFT JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE k.conrelid IN (%1$s) AND k.contype IN ('c', 'f') AND k.conparentid = 0 ORDER BY k.conname;

            SELECT polrelid, polname, concat('AS ', CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END, ' FOR ',
                       CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' ELSE 'ALL' END,
                       ' TO ', (SELECT string_agg(coalesce(nullif(id, 0)::regrole::text, 'PUBLIC'), ', ') FROM unnest(polroles) AS id)),
                   pg_get_expr(polqual, polrelid), pg_get_expr(polwithcheck, polrelid)
            FROM pg_policy WHERE polrelid IN (%1$s) ORDER BY polname
            """;

    private final Map<Long, LiveTable> tables = new LinkedHashMap<>();
    private final Map<Long, Map<String, String>> columnNames = new HashMap<>();
    private final TypeReader types = new TypeReader();
    private LiveCatalog catalog = LiveCatalog.empty();

    private final Set<TableSpec.Name> qualified;

    private CatalogReader(Set<TableSpec.Name> qualified) {
        this.qualified = qualified;
    }

    /** Every table of the users' own, in any schema. */
    public static LiveCatalog readAll(Connection connection) throws SQLException {
        return new CatalogReader(Set.of())
                .run(
                        connection,
                        USER_SCHEMA + " AND NOT c.relispartition AND NOT EXISTS (SELECT FROM pg_depend e"
                                + " WHERE e.classid = 'pg_class'::regclass AND e.objid = c.oid AND e.deptype = 'e')");
    }

    /** The tables in the connection's own schema, and in the schemas of these. */
    public static LiveCatalog read(Connection connection, Set<TableSpec.Name> declared) throws SQLException {
        String others = declared.stream()
                .flatMap(table -> Stream.ofNullable(table.schema()))
                .distinct()
                .map(schema -> ", " + SqlText.quoted(schema))
                .collect(Collectors.joining());
        return new CatalogReader(declared).run(connection, "n.nspname IN (current_schema()" + others + ")");
    }

    private LiveCatalog run(Connection connection, String condition) throws SQLException {
        String wanted = "SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace"
                + " WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND " + condition;
        try (Statement statement = connection.createStatement()) {
            statement.execute(QUERIES.formatted(
                    wanted,
                    TypeReader.query("SELECT atttypid FROM pg_attribute WHERE attrelid IN (%1$s) AND attnum > 0")
                            .formatted(wanted)));
            each(
                    statement,
                    row -> catalog = new LiveCatalog(
                            requireNonNullElse(row.getString(1), ""),
                            qualified,
                            new LinkedHashMap<>(),
                            new LinkedHashMap<>()));
            each(statement, this::addTable);
            each(statement, types::add);
            each(statement, this::addColumn);
            each(statement, this::addIndex);
            each(statement, this::addConstraint);
            each(statement, this::addPolicy);
        }
        return catalog;
    }

    private interface RowReader {
        void read(ResultSet row) throws SQLException;
    }

    private static void each(Statement statement, RowReader reader) throws SQLException {
        try (ResultSet rows = statement.getResultSet()) {
            while (rows.next()) {
                reader.read(rows);
            }
        }
        statement.getMoreResults();
    }

    private void addTable(ResultSet row) throws SQLException {
        TableSpec.Name name = catalog.resolve(new TableSpec.Name(row.getString(2), row.getString(3)));
        LiveTable.Kind kind = switch (row.getString(5)) {
            case "v" -> LiveTable.Kind.VIEW;
            case "m" -> LiveTable.Kind.MATERIALIZED_VIEW;
            case "f" -> LiveTable.Kind.FOREIGN_TABLE;
            default -> LiveTable.Kind.TABLE;
        };
        LiveTable table = new LiveTable(
                name,
                kind,
                row.getString(4),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new RowSecurity(row.getBoolean(6), row.getBoolean(7), new ArrayList<>()));
        tables.put(row.getLong(1), table);
        columnNames.put(row.getLong(1), new HashMap<>());
        (kind == LiveTable.Kind.TABLE ? catalog.tables() : catalog.views()).put(name, table);
    }

    private LiveTable tableOf(ResultSet row) throws SQLException {
        return requireNonNull(tables.get(row.getLong(1)));
    }

    /** From attribute numbers; an index has 0 for an expression. */
    private List<String> columnsOf(ResultSet row, Stream<String> numbers) throws SQLException {
        Map<String, String> names = requireNonNull(columnNames.get(row.getLong(1)));
        return numbers.flatMap(number -> Stream.ofNullable(names.get(number))).toList();
    }

    private List<String> columnsOf(ResultSet row) throws SQLException {
        return columnsOf(row, Stream.of(requireNonNullElse(row.getString(3), "").split(" ", -1)));
    }

    private void addColumn(ResultSet row) throws SQLException {
        String typeSql = row.getString(4);
        LiveType declared = types.type(row.getLong(5), typeSql);
        // It is the same citext in whichever schema its extension lies.
        SqlType type = SqlType.parse(declared.base().printed().replaceFirst("^.*\\.(?=citext(\\[])?$)", ""))
                .filter(parsed -> !parsed.isSerial())
                .map(CatalogReader::canonical)
                .orElse(null);
        String defaultSql = row.getString(7);
        String identity = row.getString(8);
        LiveTable.Generation generation = LiveTable.Generation.NONE;
        if (!row.getString(9).isEmpty()) {
            generation = LiveTable.Generation.COMPUTED;
        } else if (!identity.isEmpty()) {
            generation = identity.equals("a") ? LiveTable.Generation.IDENTITY_ALWAYS : LiveTable.Generation.IDENTITY;
        } else if (defaultSql != null && defaultSql.startsWith("nextval(") && row.getString(10) != null) {
            generation = LiveTable.Generation.SERIAL;
        }
        String collation = row.getString(11);
        requireNonNull(columnNames.get(row.getLong(1))).put(row.getString(2), row.getString(3));
        tableOf(row)
                .columns()
                .add(new LiveTable.Column(
                        row.getString(3),
                        typeSql + (collation == null ? "" : " COLLATE " + collation),
                        type,
                        declared,
                        row.getString(12),
                        !row.getBoolean(6),
                        defaultSql,
                        generation,
                        generation.counts() ? row.getLong(10) : 1));
    }

    /** Microseconds are what a time holds when nothing is said. */
    public static SqlType canonical(SqlType type) {
        return type.name().startsWith("time") && type.modifiers().equals(List.of(6)) ? SqlType.of(type.name()) : type;
    }

    private void addIndex(ResultSet row) throws SQLException {
        String[] numbers = row.getString(3).split(" ", -1);
        List<String> columns = columnsOf(row, Stream.of(numbers).limit(row.getInt(10)));
        String constraint = row.getString(6);
        String predicate = row.getString(8);
        // As printed, a partitioned table's index would leave the partitions out.
        String statement = row.getString(9).replace(" ON ONLY ", " ON ");
        String whereNull = predicate == null
                ? null
                : tableOf(row).columns().stream()
                        .map(LiveTable.Column::name)
                        .filter(name -> unquoted(predicate).equals("(" + unquoted(name) + " IS NULL)"))
                        .findFirst()
                        .orElse(null);
        IndexShape shape = IndexShape.read(statement, predicate, TypeReader.texts(row, 14), TypeReader.texts(row, 15));
        boolean plain = row.getBoolean(7)
                && (predicate == null || whereNull != null)
                && shape.method().equals(IndexShape.BTREE)
                && shape.elements().stream().map(SqlWords::name).toList().equals(columns)
                && !shape.nullsEqual()
                && (constraint == null || row.getBoolean(5));
        tableOf(row)
                .indexes()
                .add(new LiveTable.Index(
                        row.getString(2),
                        columns,
                        row.getBoolean(4),
                        row.getBoolean(5),
                        constraint != null,
                        plain,
                        whereNull,
                        shape,
                        timing(row),
                        row.getBoolean(13),
                        requireNonNullElse(constraint, statement)));
    }

    /** Indexes and constraints have it in the same columns. */
    private static LiveTable.Timing timing(ResultSet row) throws SQLException {
        if (row.getBoolean(12)) {
            return LiveTable.Timing.DEFERRED;
        }
        return row.getBoolean(11) ? LiveTable.Timing.DEFERRABLE : LiveTable.Timing.NOT_DEFERRABLE;
    }

    private static String unquoted(String sql) {
        return sql.replace("\"", "");
    }

    private void addConstraint(ResultSet row) throws SQLException {
        String expression = row.getString(6);
        if (expression != null) {
            tableOf(row)
                    .checks()
                    .add(new LiveTable.Check(
                            row.getString(2), columnsOf(row), expression, row.getBoolean(4), row.getString(5)));
            return;
        }
        EntityModel.OnDelete onDelete = switch (row.getString(9)) {
            case "a", "r" -> EntityModel.OnDelete.RESTRICT;
            case "c" -> EntityModel.OnDelete.CASCADE;
            case "n" -> EntityModel.OnDelete.SET_NULL;
            default -> null;
        };
        LiveTable.Action onUpdate = switch (row.getString(13)) {
            case "r" -> LiveTable.Action.RESTRICT;
            case "c" -> LiveTable.Action.CASCADE;
            case "n" -> LiveTable.Action.SET_NULL;
            case "d" -> LiveTable.Action.SET_DEFAULT;
            default -> LiveTable.Action.NO_ACTION;
        };
        tableOf(row)
                .foreignKeys()
                .add(new LiveTable.ForeignKey(
                        row.getString(2),
                        columnsOf(row),
                        catalog.resolve(new TableSpec.Name(row.getString(7), row.getString(8))),
                        TypeReader.texts(row, 10),
                        onDelete,
                        nulled(row.getString(5), columnsOf(row)),
                        onUpdate,
                        timing(row),
                        row.getBoolean(4),
                        row.getString(5)));
    }

    private static List<String> nulled(String definition, List<String> columns) {
        int action = definition.lastIndexOf(" ON DELETE SET NULL (");
        List<String> named = action < 0
                ? List.of()
                : IndexShape.bracketed(definition.substring(action)).stream()
                        .map(SqlWords::name)
                        .toList();
        return named.containsAll(columns) ? List.of() : named;
    }

    private void addPolicy(ResultSet row) throws SQLException {
        tableOf(row)
                .security()
                .policies()
                .add(new RowSecurity.Policy(row.getString(2), row.getString(3), row.getString(4), row.getString(5)));
    }
}
