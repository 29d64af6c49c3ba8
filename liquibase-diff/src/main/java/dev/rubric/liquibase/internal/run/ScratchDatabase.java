package dev.rubric.liquibase.internal.run;

import dev.rubric.Schemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.diff.NewTables;
import dev.rubric.liquibase.internal.sql.TableDdl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A database that is borrowed empty and given back empty. */
public final class ScratchDatabase implements AutoCloseable {
    private static final String RELATIONS = "SELECT c.oid::regclass::text FROM pg_class c"
            + " JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND "
            + CatalogReader.USER_SCHEMA + " AND NOT EXISTS (SELECT FROM pg_depend e"
            + " WHERE (e.classid, e.objid, e.deptype) = (c.tableoid, c.oid, 'e')) ORDER BY 1 LIMIT 3";

    /** A statement that drops each schema and each thing in one. Extensions come first, and take their parts along. */
    private static final String DROPS = """
            SELECT format('DROP %%s IF EXISTS %%s CASCADE', kind, identity) FROM (
                SELECT replace(replace(o.type, 'composite ', ''), ' object', '') AS kind, o.identity
                FROM pg_depend d JOIN pg_namespace n ON (d.refclassid, d.refobjid) = (n.tableoid, n.oid),
                    pg_identify_object(d.classid, d.objid, 0) AS o
                WHERE d.deptype = 'n' AND %1$s AND NOT EXISTS (
                    SELECT FROM pg_depend e WHERE (e.classid, e.objid, e.objsubid) = (d.classid, d.objid, 0)
                    AND e.deptype IN ('e', 'i'))
                UNION SELECT 'schema', quote_ident(nspname) FROM pg_namespace n WHERE %1$s) AS things
            ORDER BY kind <> 'extension', kind <> 'table', kind = 'schema', kind, identity""".formatted(CatalogReader.USER_SCHEMA);

    private final Connection connection;
    private final List<String> before;
    private final List<String> standIns = new ArrayList<>();

    public ScratchDatabase(Connection connection) throws SQLException {
        this.connection = connection;
        List<String> held = PlainStatements.texts(connection, RELATIONS);
        if (!held.isEmpty()) {
            throw MigrationStop.invalid("The scratch database must be empty, but it has " + String.join(", ", held)
                    + ". Nothing was changed. Give --scratch-db a new database of its own.");
        }
        this.before = drops();
    }

    /** Creates the missing tables of the {@code @external} schemas, and tells whether there were any. */
    public boolean standInFor(Schemas schemas) throws SQLException {
        boolean any = false;
        for (TableSpec table : TableSpec.all(schemas)) {
            if (table.isExternal()
                    && PlainStatements.texts(
                                    connection,
                                    "SELECT to_regclass(?)",
                                    table.name().sql())
                            .isEmpty()) {
                List<String> statements = new ArrayList<>();
                NewTables.typesOf(List.of(table))
                        .forEach(step -> step.changes().forEach(change -> statements.addAll(change.sql())));
                statements.addAll(TableDdl.create(table, List.of()));
                for (String statement : statements) {
                    PlainStatements.execute(connection, statement);
                }
                standIns.addAll(PlainStatements.texts(
                        connection, "SELECT to_regclass(?)", table.name().sql()));
                any = true;
            }
        }
        connection.commit();
        return any;
    }

    /** All that the changesets have left in it. */
    public Set<String> outline() throws SQLException {
        return DatabaseOutline.read(connection, standIns);
    }

    /** The statements that would drop all that it holds. */
    public List<String> drops() throws SQLException {
        return PlainStatements.texts(connection, DROPS);
    }

    /** The connection must be in autocommit. */
    @Override
    public void close() throws SQLException {
        List<String> drops = new ArrayList<>(drops());
        drops.removeAll(before);
        for (String drop : drops) {
            PlainStatements.execute(connection, drop);
        }
    }
}
