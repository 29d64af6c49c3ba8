package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.Differ;
import dev.rubric.liquibase.internal.diff.NewTables;
import dev.rubric.liquibase.internal.diff.OtherUnits;
import dev.rubric.liquibase.internal.diff.StepDraft;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.diff.ViewFindings;
import dev.rubric.liquibase.internal.run.PlainStatements;
import dev.rubric.liquibase.internal.run.TenantRows;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import dev.rubric.liquibase.internal.sql.CitusScript;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.ForceLift;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a {@link Plan}, and the script that carries it out. It writes nothing to the database. */
final class Planner {

    private static final int SAMPLE_KEYS = 5;

    private final Connection connection;
    private final LiveCatalog catalog;
    private final ForceLift lift;

    record PlannedScript(Plan plan, ChangeScript script) {}

    private Planner(Connection connection, LiveCatalog catalog, ForceLift lift) {
        this.lift = lift;
        this.connection = connection;
        this.catalog = catalog;
    }

    /** The DDL that creates every table in an empty database. */
    static String createAll(Schemas schemas) {
        return create(managed(schemas));
    }

    static String distributeAll(Schemas schemas) {
        return CitusScript.of(managed(schemas));
    }

    private static List<TableSpec> managed(Schemas schemas) {
        return TableSpec.all(schemas).stream().filter(TableSpec::isManaged).toList();
    }

    /** The DDL that creates one entity's table, with its indexes and its references to tables that exist already. */
    static String create(Schemas schemas, String name) {
        TableSpec table = TableSpec.of(CompiledSchemas.of(schemas).get(name));
        if (table.isExternal()) {
            throw new IllegalArgumentException(
                    name + " is @external, so its table is the application's own and Rubric does not create it");
        } else if (table.isView()) {
            throw new IllegalArgumentException(name + " is a @view, which Rubric only reads and does not create");
        }
        return create(List.of(table));
    }

    private static String create(List<TableSpec> tables) {
        List<StepDraft> steps = new ArrayList<>(NewTables.typesOf(tables));
        steps.addAll(new NewTables(tables).steps());
        return all(steps, StepDraft::changes).stream()
                .sorted(Comparator.comparing(ReversibleChange::phase))
                .map(change -> change.sql().stream()
                        .map(sql -> TextEscapes.sql(sql) + ";\n")
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }

    /**
     * Compares the schemas with the database.
     *
     * @param snapshot that of the last changelog file that this database has run
     * @param countRows whether to count the rows in each step's way, which reads the tables
     */
    static PlannedScript plan(Connection connection, Schemas schemas, Optional<Schemas> snapshot, boolean countRows)
            throws SQLException {
        return plan(connection, schemas, snapshot, countRows, false);
    }

    /**
     * The same, for a file to be written.
     *
     * @param allowsDestructive whether the user answers for the triggers that name what changes
     */
    static PlannedScript plan(
            Connection connection,
            Schemas schemas,
            Optional<Schemas> snapshot,
            boolean countRows,
            boolean allowsDestructive)
            throws SQLException {
        List<TableSpec> wanted = TableSpec.all(schemas);
        List<TableSpec> before = snapshot.map(TableSpec::all).orElse(List.of());
        LiveCatalog catalog = CatalogReader.read(
                connection,
                Stream.concat(wanted.stream(), before.stream())
                        .map(TableSpec::name)
                        .collect(Collectors.toSet()));
        Differ differ = new Differ(connection, catalog, wanted, before, OtherUnits.schemaNames(schemas));
        Planner planner = new Planner(connection, catalog, differ.forceLift());
        List<StepDraft> drafts = differ.steps();
        planner.askGuards(drafts, allowsDestructive);
        List<String> notes = new ArrayList<>(ViewFindings.notes(catalog, wanted));
        notes.addAll(OtherUnits.notes(schemas));
        return planner.plan(drafts, notes, countRows);
    }

    /** A flag that a drop needs anyway says nothing of a trigger that only the real database has. */
    private void askGuards(List<StepDraft> drafts, boolean allowsDestructive) throws SQLException {
        boolean drops = drafts.stream().anyMatch(draft -> draft.grade() == Grade.DESTRUCTIVE);
        for (StepDraft draft : drafts) {
            for (StepGuard guard : draft.guards()) {
                List<String> findings = PlainStatements.texts(connection, "SELECT " + guard.finding());
                if (allowsDestructive && guard.kind() == StepGuard.Kind.TRIGGER && !(drops && findings.isEmpty())) {
                    draft.overrule(guard, findings);
                } else {
                    findings.forEach(finding -> draft.block(guard, finding));
                }
            }
        }
    }

    private PlannedScript plan(List<StepDraft> drafts, List<String> notes, boolean countRows) throws SQLException {
        String trials = all(drafts.stream().filter(StepDraft::isCountable).toList(), StepDraft::trials).stream()
                .map(trial -> TextEscapes.sql(trial) + ";\n")
                .collect(Collectors.joining());
        List<Step> steps = new ArrayList<>();
        List<StepDraft> runnable = new ArrayList<>();
        StringBuilder blocked = new StringBuilder();
        for (StepDraft draft : drafts) {
            Set<TableSpec.Name> reads = reads(drafts.stream()
                    .filter(other -> other.equals(draft) || !other.trials().isEmpty())
                    .toList());
            steps.add(step(draft, query -> TenantRows.texts(connection, lift.from(reads), trials + query), countRows));
            if (draft.grade() == Grade.BLOCKED) {
                blocked.append("-- blocked: " + TextEscapes.line(draft.description()) + "\n");
            } else {
                runnable.add(draft);
            }
        }
        ChangeScript script = ChangeScript.of(
                new ChangeScript.Opening(
                        opening(runnable),
                        reads(runnable.stream()
                                .filter(draft -> !draft.obstacles().isEmpty())
                                .toList())),
                all(runnable, StepDraft::changes),
                lift);
        return new PlannedScript(new Plan(steps, notes, blocked + script.sql()), script);
    }

    private static <T> List<T> all(List<StepDraft> drafts, Function<StepDraft, List<T>> part) {
        return drafts.stream().map(part).flatMap(List::stream).toList();
    }

    private static Set<TableSpec.Name> reads(List<StepDraft> drafts) {
        return drafts.stream().flatMap(draft -> draft.reads().stream()).collect(Collectors.toSet());
    }

    private static List<ChangeScript.Passage> opening(List<StepDraft> drafts) {
        List<String> obstacles =
                all(drafts, StepDraft::obstacles).stream().map(DataChecks::of).toList();
        Map<Boolean, List<String>> byName = all(drafts, StepDraft::guards).stream()
                .collect(Collectors.partitioningBy(
                        guard -> guard.kind() == StepGuard.Kind.BY_NAME,
                        Collectors.mapping(StepGuard::check, Collectors.toList())));
        return Stream.of(
                        new ChangeScript.Passage(
                                "Stop if this database has something in the way",
                                block(byName.getOrDefault(false, List.of()))),
                        new ChangeScript.Passage(
                                "Stop if stored rows are in the way",
                                Stream.concat(all(drafts, StepDraft::trials).stream(), block(obstacles).stream())
                                        .toList()),
                        new ChangeScript.Passage(
                                "Find the constraints to change, whatever this database calls them",
                                all(drafts, StepDraft::adoptions).stream()
                                        .distinct()
                                        .toList()),
                        new ChangeScript.Passage(
                                "Stop if something undeclared depends on what changes",
                                block(byName.getOrDefault(true, List.of()))))
                .filter(passage -> !passage.sql().isEmpty())
                .toList();
    }

    private static List<String> block(List<String> checks) {
        return checks.isEmpty() ? List.of() : List.of(DataChecks.block(checks));
    }

    /** Asks about stored rows. The trials are sent along with each query, so that they share its transaction. */
    private interface RowQuery {
        List<String> texts(String query) throws SQLException;
    }

    private Step step(StepDraft draft, RowQuery stored, boolean countRows) throws SQLException {
        List<RowSelection> affected = draft.losses().isEmpty() ? draft.obstacles() : draft.losses();
        long count = 0;
        List<String> keys = List.of();
        if (countRows && draft.isCountable()) {
            // A type's step has rows in several tables. The keys are those of the first that has any.
            for (RowSelection rows : affected.stream()
                    .collect(Collectors.toMap(RowSelection::table, some -> some, RowSelection::or, LinkedHashMap::new))
                    .values()) {
                long found = Long.parseLong(
                        stored.texts("SELECT count(*) " + rows.source()).get(0));
                if (found > 0 && count == 0) {
                    keys = sampleKeys(rows, stored);
                    if (affected.stream().anyMatch(other -> !other.table().equals(rows.table()))) {
                        keys = keys.stream()
                                .map(key -> rows.table() + " " + key)
                                .toList();
                    }
                }
                count += found;
            }
        }
        return new Step(
                draft.table().toString(),
                Risk.valueOf(draft.grade().name()),
                draft.description(),
                draft.notes(),
                count,
                keys);
    }

    private List<String> sampleKeys(RowSelection rows, RowQuery stored) throws SQLException {
        List<String> key = catalog.find(rows.table())
                .flatMap(LiveTable::key)
                .map(LiveTable.Index::columns)
                .orElse(List.of());
        if (key.isEmpty()) {
            return List.of();
        }
        String columns = key.stream().map(RowSelection::column).collect(Collectors.joining(", "));
        return stored.texts(
                "SELECT (" + columns + ")::text " + rows.source() + " ORDER BY " + columns + " LIMIT " + SAMPLE_KEYS);
    }
}
