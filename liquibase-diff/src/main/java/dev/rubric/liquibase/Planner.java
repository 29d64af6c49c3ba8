package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.Catalog;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.Differ;
import dev.rubric.liquibase.internal.diff.NewTables;
import dev.rubric.liquibase.internal.diff.Proposal;
import dev.rubric.liquibase.internal.diff.Proposal.Grade;
import dev.rubric.liquibase.internal.sql.Change;
import dev.rubric.liquibase.internal.sql.Checks;
import dev.rubric.liquibase.internal.sql.Escapes;
import dev.rubric.liquibase.internal.sql.Rows;
import dev.rubric.liquibase.internal.sql.Script;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a {@link Plan}, and the script that carries it out. It writes nothing to the database. */
final class Planner {

    private static final int SAMPLE_KEYS = 5;

    private final Connection connection;
    private final Catalog catalog;

    record Result(Plan plan, Script script) {}

    private Planner(Connection connection, Catalog catalog) {
        this.connection = connection;
        this.catalog = catalog;
    }

    /** The DDL that creates every table in an empty database. */
    static String createAll(Schemas schemas) {
        List<TableSpec> tables = TableSpec.all(schemas).stream()
                .filter(table -> !table.isExternal())
                .toList();
        return all(new NewTables(tables).steps(), Proposal::changes).stream()
                .sorted(Comparator.comparing(Change::phase))
                .map(change -> change.sql().stream()
                        .map(sql -> Escapes.sql(sql) + ";\n")
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }

    /**
     * Compares the schemas with the database.
     *
     * @param snapshot that of the last changelog file that this database has run
     * @param countRows whether to count the rows in each step's way, which reads the tables
     */
    static Result plan(Connection connection, Schemas schemas, Optional<Schemas> snapshot, boolean countRows)
            throws SQLException {
        List<TableSpec> wanted = TableSpec.all(schemas);
        List<TableSpec> before = snapshot.map(TableSpec::all).orElse(List.of());
        Catalog catalog = CatalogReader.read(
                connection,
                Stream.concat(wanted.stream(), before.stream())
                        .flatMap(table -> Stream.ofNullable(table.name().schema()))
                        .collect(Collectors.toSet()));
        return new Planner(connection, catalog).plan(new Differ(catalog, wanted, before).steps(connection), countRows);
    }

    private Result plan(List<Proposal> proposals, boolean countRows) throws SQLException {
        List<Step> steps = new ArrayList<>();
        List<Proposal> runnable = new ArrayList<>();
        StringBuilder blocked = new StringBuilder();
        for (Proposal proposal : proposals) {
            for (String guard : proposal.guards()) {
                Jdbc.texts(connection, "SELECT " + guard).forEach(proposal::block);
            }
            steps.add(step(proposal, countRows));
            if (proposal.grade() == Grade.BLOCKED) {
                blocked.append("-- blocked: " + Escapes.line(proposal.description()) + "\n");
            } else {
                runnable.add(proposal);
            }
        }
        Script script = Script.of(opening(runnable), all(runnable, Proposal::changes));
        return new Result(new Plan(steps, blocked + script.sql()), script);
    }

    private static <T> List<T> all(List<Proposal> proposals, Function<Proposal, List<T>> part) {
        return proposals.stream().map(part).flatMap(List::stream).toList();
    }

    private static List<Script.Passage> opening(List<Proposal> proposals) {
        List<String> obstacles =
                all(proposals, Proposal::obstacles).stream().map(Checks::of).toList();
        List<String> guards = all(proposals, Proposal::guards);
        return Stream.of(
                        new Script.Passage(
                                "Stop if stored rows are in the way",
                                obstacles.isEmpty() ? List.of() : List.of(Checks.block(obstacles))),
                        new Script.Passage(
                                "Find the constraints to change, whatever this database calls them",
                                all(proposals, Proposal::adoptions).stream()
                                        .distinct()
                                        .toList()),
                        new Script.Passage(
                                "Stop if something undeclared depends on what changes",
                                guards.isEmpty() ? List.of() : List.of(Checks.block(guards))))
                .filter(passage -> !passage.sql().isEmpty())
                .toList();
    }

    private Step step(Proposal proposal, boolean countRows) throws SQLException {
        List<Rows> affected = proposal.losses().isEmpty() ? proposal.obstacles() : proposal.losses();
        long count = 0;
        List<String> keys = List.of();
        if (countRows && !affected.isEmpty()) {
            Rows rows = affected.stream().reduce(Rows::or).orElseThrow();
            count = Long.parseLong(
                    Jdbc.texts(connection, "SELECT count(*) " + rows.source()).get(0));
            keys = count == 0 ? keys : sampleKeys(rows);
        }
        return new Step(
                proposal.table().toString(),
                Risk.valueOf(proposal.grade().name()),
                proposal.description(),
                proposal.notes(),
                count,
                keys);
    }

    private List<String> sampleKeys(Rows rows) throws SQLException {
        List<String> key = catalog.find(rows.table())
                .flatMap(LiveTable::key)
                .map(LiveTable.Index::columns)
                .orElse(List.of());
        if (key.isEmpty()) {
            return List.of();
        }
        String columns = key.stream().map(Rows::column).collect(Collectors.joining(", "));
        return Jdbc.texts(
                connection,
                "SELECT (" + columns + ")::text " + rows.source() + " ORDER BY " + columns + " LIMIT " + SAMPLE_KEYS);
    }
}
