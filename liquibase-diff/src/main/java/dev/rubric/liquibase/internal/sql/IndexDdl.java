package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.IndexShape;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds and drops an index or a unique key.
 *
 * @param storage its {@code WITH (…)} with a leading space, or empty text
 */
public record IndexDdl(TableSpec.Name table, IndexForm form, boolean constraint, String storage) {
    /** A concurrent build holds up nobody, but must wait for every older transaction to end. */
    private static final String BUILD_TIMEOUT = "SET lock_timeout = '1min'";

    private static final String SHORT_TIMEOUT = "SET " + Ddl.LOCK_TIMEOUT;
    private static final String USUAL_TIMEOUT = "RESET lock_timeout";

    // DROP INDEX IF EXISTS would go on along the search path. Any unique key may be a constraint or a bare index.
    private static final String DROP = """
            IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = {oid} AND conname = {name}) THEN
                ALTER TABLE {table} DROP CONSTRAINT {constraint};
            ELSIF {exists} THEN
                DROP INDEX {index};
            END IF;""";

    // A concurrent build fails on a partitioned table, and cannot be put under a condition.
    private static final String IF_PARTITIONED = """
            IF {partitioned} THEN
                -- This table is indexed here, and an empty stand-in takes the concurrent build that follows.
                {build};
                CREATE TEMPORARY TABLE {table} (LIKE {table}, CHECK (false));
            END IF;""";

    public static IndexDdl of(TableSpec table, IndexForm form) {
        return new IndexDdl(table.name(), form, form.fitsConstraint(), "");
    }

    public static IndexDdl of(TableSpec.Name table, LiveTable.Index held) {
        return new IndexDdl(
                table, IndexForm.of(held), held.constraint(), held.shape().storage());
    }

    public String name() {
        return form.name();
    }

    private String elements() {
        return " (" + String.join(", ", form.elements()) + ")";
    }

    private String nulls() {
        return form.nullsEqual() ? " NULLS NOT DISTINCT" : "";
    }

    /** What follows {@code CONSTRAINT name}. */
    String definition() {
        return "UNIQUE" + nulls() + elements() + storage + form.timing().clause();
    }

    String create(String how) {
        return "CREATE " + (form.unique() ? "UNIQUE " : "") + "INDEX " + how + Sql.name(name()) + " ON " + table.sql()
                + (form.method().equals(IndexShape.BTREE) ? "" : " USING " + Sql.name(form.method())) + elements()
                + nulls() + storage + (form.predicate() == null ? "" : " WHERE " + form.predicate());
    }

    /** Outside a transaction. It first clears away what a killed attempt left, so it can be repeated. */
    public List<String> build() {
        List<String> statements = new ArrayList<>(List.of(SHORT_TIMEOUT, dropIfThere(table, name())));
        boolean mayStandIn = table.schema() == null;
        if (mayStandIn) {
            statements.add(Ddl.block(SqlTemplate.on(table, IF_PARTITIONED)
                    .with("partitioned", Ddl.isPartitioned(table))
                    .with("build", constraint ? Ddl.addConstraint(table, name(), definition()) : create(""))
                    .sql()));
        }
        statements.addAll(List.of(BUILD_TIMEOUT, create("CONCURRENTLY "), SHORT_TIMEOUT));
        String attach = Ddl.addConstraint(
                table,
                name(),
                "UNIQUE USING INDEX " + Sql.name(name()) + form.timing().clause());
        if (mayStandIn) {
            String standIn = "pg_temp." + table.sql();
            statements.add(Ddl.block("IF to_regclass(" + SqlText.quoted(standIn) + ") IS NOT NULL THEN\n    DROP TABLE "
                    + standIn + ";\n" + (constraint ? "ELSE\n    " + attach + ";\n" : "") + "END IF;"));
        } else if (constraint) {
            statements.add(attach);
        }
        statements.add(USUAL_TIMEOUT);
        return statements;
    }

    /** Outside a transaction; it can be repeated. */
    public List<String> drop() {
        return List.of(SHORT_TIMEOUT, dropIfThere(table, name()), USUAL_TIMEOUT);
    }

    public static String dropIfThere(TableSpec.Name table, String name) {
        return Ddl.block(SqlTemplate.on(table, DROP)
                .withText("name", name)
                .with("constraint", Sql.name(name))
                .with("exists", exists(table, name))
                .with("index", new TableSpec.Name(table.schema(), name).sql())
                .sql());
    }

    /** Holds if this very table has an index of the name. */
    static String exists(TableSpec.Name table, String name) {
        return "EXISTS (SELECT FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = " + Ddl.oid(table)
                + " AND relname = " + SqlText.quoted(name) + ")";
    }
}
