package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.Catalog;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.diff.NewTables;
import dev.rubric.liquibase.internal.sql.Change;
import dev.rubric.liquibase.internal.sql.Escapes;
import dev.rubric.liquibase.internal.sql.Script;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Makes a {@link Plan}, and the script that carries it out. It writes nothing to the database. */
final class Planner {
    private Planner() {}

    record Result(Plan plan, Script script) {}

    /** The DDL that creates every table in an empty database. */
    static String createAll(Schemas schemas) {
        List<TableSpec> tables = TableSpec.all(schemas).stream()
                .filter(table -> !table.isExternal())
                .toList();
        NewTables creation = new NewTables(tables);
        List<Change> changes = new ArrayList<>();
        tables.forEach(table -> changes.addAll(creation.create(table)));
        return changes.stream()
                .sorted(Comparator.comparing(Change::phase))
                .map(change -> change.sql().stream()
                        .map(sql -> Escapes.sql(sql) + ";\n")
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }

    /**
     * Compares the schemas with the database.
     *
     * @param snapshots those of the changelog files that this database has run, oldest first
     * @param countRows whether to count the rows in each step's way, which reads the tables
     */
    static Result plan(Connection connection, Schemas wanted, List<Schemas> snapshots, boolean countRows)
            throws SQLException {
        Catalog catalog = CatalogReader.readAll(connection);
        List<TableSpec> tables = TableSpec.all(wanted).stream()
                .filter(table -> !table.isExternal() && catalog.find(table.name()).isEmpty())
                .toList();
        NewTables creation = new NewTables(tables);
        List<Change> changes = new ArrayList<>();
        List<Step> steps = new ArrayList<>();
        for (TableSpec table : tables) {
            changes.addAll(creation.create(table));
            steps.add(new Step(
                    table.name().toString(), Risk.SAFE, "create table " + table.name(), List.of(), 0, List.of()));
        }
        Script script = Script.of(List.of(), changes);
        return new Result(new Plan(steps, script.sql()), script);
    }
}
