package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import dev.rubric.liquibase.internal.run.PlainStatements;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;

/** Lists what a database has that no schema declares, beside constraints and indexes. */
final class OtherObjects {
    /** Objects by their catalog, their identifier and their database schema. An extension stands for its members. */
    private static final String OBJECTS = """
            SELECT pg_describe_object(class, thing, 0) FROM (
                SELECT x.tableoid, x.oid, relnamespace, c.oid FROM pg_trigger x JOIN pg_class c ON c.oid = tgrelid
                    WHERE NOT tgisinternal AND tgparentid = 0 AND NOT starts_with(tgname, %3$s)
                UNION ALL SELECT x.tableoid, x.oid, relnamespace, c.oid FROM pg_policy x JOIN pg_class c ON c.oid = polrelid WHERE polname NOT IN (%1$s, %3$s)
                UNION ALL SELECT x.tableoid, x.oid, relnamespace, c.oid FROM pg_rewrite x JOIN pg_class c ON c.oid = ev_class
                    WHERE rulename <> '_RETURN'
                UNION ALL SELECT tableoid, oid, relnamespace, oid FROM pg_class c WHERE relkind = 'S'
                    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype IN ('a', 'i'))
                UNION ALL SELECT tableoid, oid, typnamespace, oid FROM pg_type t WHERE typtype IN ('d', 'r')
                    OR typtype = 'c' AND (SELECT relkind FROM pg_class WHERE oid = typrelid) = 'c'
                    OR typtype = 'e' AND NOT (EXISTS (SELECT FROM pg_enum WHERE enumtypid = t.oid)
                        AND EXISTS (SELECT FROM pg_attribute WHERE atttypid IN (t.oid, t.typarray)))
                UNION ALL SELECT tableoid, oid, pronamespace, oid FROM pg_proc p
                    WHERE NOT EXISTS (SELECT FROM pg_depend WHERE classid = p.tableoid AND objid = p.oid AND deptype = 'i')
                        AND oid NOT IN (SELECT tgfoid FROM pg_trigger WHERE starts_with(tgname, %3$s))
                UNION ALL SELECT tableoid, oid, oprnamespace, oid FROM pg_operator
                UNION ALL SELECT tableoid, oid, collnamespace, oid FROM pg_collation
                UNION ALL SELECT tableoid, oid, cfgnamespace, oid FROM pg_ts_config
                UNION ALL SELECT tableoid, oid, stxnamespace, oid FROM pg_statistic_ext
                UNION ALL SELECT x.tableoid, x.oid, pronamespace, x.oid FROM pg_event_trigger x JOIN pg_proc p ON p.oid = evtfoid
                UNION ALL SELECT tableoid, oid, extnamespace, oid FROM pg_extension) AS things(class, thing, home, owner)
            JOIN pg_namespace n ON n.oid = home
            WHERE %2$s AND owner NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e') ORDER BY 1""";

    private static final String DETAILS = """
            SELECT n.nspname, c.relname, detail FROM (
                SELECT oid, 'UNLOGGED' FROM pg_class WHERE relpersistence = 'u'
                UNION ALL SELECT oid, 'ROW LEVEL SECURITY' FROM pg_class WHERE relrowsecurity
                UNION ALL SELECT oid, 'WITH (' || array_to_string(reloptions, ', ') || ')' FROM pg_class WHERE reloptions IS NOT NULL
                UNION ALL SELECT inhrelid, 'INHERITS (' || inhparent::regclass || ')' FROM pg_inherits
                UNION ALL SELECT attrelid, 'that ' || attname || ' is VIRTUAL' FROM pg_attribute WHERE attgenerated = 'v'
                UNION ALL SELECT attrelid, 'that the identity of ' || attname || ' is GENERATED ALWAYS' FROM pg_attribute
                    WHERE attidentity = 'a' AND NOT attisdropped
                UNION ALL SELECT refobjid, 'the step of ' || seqrelid::regclass || ', ' || seqincrement
                    FROM pg_sequence JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = seqrelid AND deptype IN ('a', 'i')
                    WHERE seqincrement <> 1) AS details(relation, detail)
            JOIN pg_class c ON c.oid = relation JOIN pg_namespace n ON n.oid = c.relnamespace ORDER BY 3""";

    private OtherObjects() {}

    /** Those in the database schemas for which the condition on {@code pg_namespace n} holds. */
    static List<String> list(Connection connection, String schemas) throws SQLException {
        return PlainStatements.texts(
                connection,
                OBJECTS.formatted(
                        SqlText.quoted(RowSecurity.TENANT_POLICY), schemas, SqlText.quoted(LiveHistory.PREFIX)));
    }

    /** Tells each draft of what its table has beyond its columns and constraints. */
    static void addDetails(Connection connection, LiveCatalog catalog, Map<TableSpec.Name, SchemaDraft> drafts)
            throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(DETAILS)) {
            while (rows.next()) {
                SchemaDraft draft =
                        drafts.get(catalog.resolve(new TableSpec.Name(rows.getString(1), rows.getString(2))));
                if (draft != null && (draft.tenant == null || !rows.getString(3).equals("ROW LEVEL SECURITY"))) {
                    draft.leftOut.add(rows.getString(3));
                }
            }
        }
    }
}
