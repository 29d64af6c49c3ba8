package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.ForceLift;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds every step from a database to the schemas. */
public final class Differ {
    private final LiveCatalog catalog;
    private final List<TableSpec> wanted;
    private final Set<String> elsewhere;
    private final Map<TableSpec.Name, TableSpec> snapshot = new LinkedHashMap<>();
    private final Renames<TableSpec.Name> tables;
    private final Connection connection;
    private final DeclaredTypes types;
    private final ExpressionComparer expressions;
    private final ExpressionComparer asStored;

    /** By live name. */
    private final Map<TableSpec.Name, TablePair> pairs = new LinkedHashMap<>();

    private final List<TableSpec> missing = new ArrayList<>();
    private final List<LiveTable> doomed = new ArrayList<>();

    /**
     * @param snapshotTables those of the last changelog that this database has run
     * @param elsewhere the names of the schemas that are in other persistence units now
     */
    public Differ(
            Connection connection,
            LiveCatalog catalog,
            List<TableSpec> wanted,
            List<TableSpec> snapshotTables,
            Set<String> elsewhere)
            throws SQLException {
        this.elsewhere = elsewhere;
        this.connection = connection;
        this.types = new DeclaredTypes(connection, catalog, wanted, snapshotTables);
        this.expressions = new ExpressionComparer(types::overText);
        this.asStored = types.changes.isEmpty() ? expressions : new ExpressionComparer();
        this.catalog = catalog;
        this.wanted = wanted;
        snapshotTables.stream().filter(TableSpec::isManaged).forEach(table -> snapshot.put(nameOf(table), table));
        this.tables = Renames.of(
                wanted.stream().map(this::claim).toList(), catalog.tables().keySet(), snapshot.keySet());
        for (TableSpec table : wanted) {
            Optional<LiveTable> live = liveTable(table.name());
            if (live.isPresent() && table.isManaged()) {
                TableSpec.Name name = live.get().name();
                pairs.put(
                        name,
                        new TablePair(
                                table,
                                live.get(),
                                Optional.ofNullable(snapshot.get(name)),
                                types,
                                expressions,
                                asStored));
            } else if (table.isManaged()) {
                missing.add(table);
            }
        }
        snapshot.keySet().stream()
                .filter(name -> !tables.accountsFor(name) && !isHandedOver(name))
                .forEach(name -> catalog.find(name).ifPresent(doomed::add));
    }

    /** Whether a table of the snapshot stays, though the schemas no longer manage it. */
    private boolean isHandedOver(TableSpec.Name name) {
        String schema = requireNonNull(snapshot.get(name)).schema().name();
        return (elsewhere.contains(schema) && !tables.accountsFor(name))
                || wanted.stream()
                        .anyMatch(table -> (!table.isManaged() && nameOf(table).equals(name))
                                || (table.isView()
                                        && table.schema().name().equals(schema)
                                        && !tables.accountsFor(name)));
    }

    private TableSpec.Name nameOf(TableSpec table) {
        return catalog.resolve(table.name());
    }

    private Renames.Claim<TableSpec.Name> claim(TableSpec table) {
        TableSpec.Name name = nameOf(table);
        String was = table.was();
        TableSpec namesake = snapshot.get(name);
        List<TableSpec.Name> formerNames = new ArrayList<>();
        if (was != null) {
            Set<String> spellings = new LinkedHashSet<>(List.of(was, Names.table(was)));
            snapshot.forEach((old, its) -> {
                if (its.schema().name().equals(was) || its.name().toString().equals(was)) {
                    formerNames.add(old);
                }
            });
            spellings.forEach(spelling -> formerNames.add(new TableSpec.Name(name.schema(), spelling)));
            snapshot.keySet().stream()
                    .filter(old -> spellings.contains(old.table()))
                    .forEach(formerNames::add);
        }
        if (namesake == null) {
            // A move to another database schema needs no `was`.
            snapshot.forEach((old, its) -> {
                if (old.table().equals(name.table())
                        && its.schema().name().equals(table.schema().name())) {
                    formerNames.add(old);
                }
            });
        }
        return new Renames.Claim<>(
                name,
                table.isManaged() ? formerNames : List.of(),
                namesake != null && Objects.equals(namesake.was(), was));
    }

    /** What a declared table is now, under whichever name. */
    Optional<LiveTable> liveTable(TableSpec.Name declared) {
        return Optional.ofNullable(tables.sources().get(catalog.resolve(declared)))
                .flatMap(catalog::find);
    }

    Optional<TablePair> pair(TableSpec.Name liveName) {
        return Optional.ofNullable(pairs.get(liveName));
    }

    LiveCatalog catalog() {
        return catalog;
    }

    List<LiveTable> doomed() {
        return doomed;
    }

    /** For the tables that are a tenant's before the steps or after them. Another branch may give them row security. */
    public ForceLift forceLift() {
        Map<TableSpec.Name, Set<TableSpec.Name>> names = new HashMap<>();
        Stream.concat(wanted.stream(), snapshot.values().stream())
                .filter(table -> table.tenant().isPresent())
                .flatMap(table -> Stream.of(table.name(), nameOf(table)))
                .forEach(name -> names.put(name, new HashSet<>(Set.of(name))));
        pairs.forEach((live, pair) -> {
            List<TableSpec.Name> both = List.of(live, pair.spec.name());
            if (both.stream().anyMatch(names::containsKey)) {
                both.forEach(name ->
                        names.computeIfAbsent(name, its -> new HashSet<>()).addAll(both));
            }
        });
        Map.copyOf(names)
                .forEach((name, all) ->
                        all.forEach(other -> names.computeIfAbsent(LiveHistory.nameOf(name), its -> new HashSet<>())
                                .add(LiveHistory.nameOf(other))));
        return new ForceLift(names);
    }

    /** The database is only asked about types and expressions. */
    public List<StepDraft> steps() throws SQLException {
        expressions.fold(
                pairs.values().stream().flatMap(pair -> pair.toFold().stream()).toList(), connection);
        asStored.fold(
                pairs.values().stream()
                        .flatMap(pair -> pair.former.stream())
                        .flatMap(match -> match.toFold().stream())
                        .toList(),
                connection);
        for (TablePair pair : pairs.values()) {
            pair.forecast.foresee(connection);
        }
        List<StepDraft> steps = new ArrayList<>();
        tables.clashes()
                .forEach((name, former) ->
                        steps.add(new StepDraft(name, Grade.BLOCKED, "rename table " + former + " to " + name)
                                .note(Renames.clashFix(name))));
        // In the order of the renames, and before any constraint, which may hang on another table's steps.
        tables.sources()
                .forEach((name, former) -> pair(former).ifPresent(pair -> {
                    TableSteps.rename(pair, name, tables.swapped().contains(name));
                    new ColumnSteps(pair, catalog).find();
                }));
        ConstraintNames names = new ConstraintNames(catalog, wanted);
        List<StepDraft> existing = new ArrayList<>();
        HistoryTables histories = new HistoryTables(connection, catalog, wanted);
        for (TablePair pair : pairs.values()) {
            new CheckSteps(pair, names).find();
            new IndexSteps(pair, names, this).find();
            new ReferenceSteps(pair, names, this).find();
            new PolicySteps(pair).find();
            histories.find(pair);
        }
        tables.sources().values().forEach(former -> pair(former).ifPresent(pair -> existing.addAll(pair.steps)));
        steps.addAll(newTables());
        missing.stream()
                .filter(table -> catalog.findView(table.name()).isPresent())
                .map(ViewFindings::inTheWay)
                .forEach(steps::add);
        Set<TableSpec.Name> leaving = new HashSet<>(pairs.keySet());
        leaving.removeIf(name -> name.equals(tables.sources().get(name)));
        for (TableSpec table : wanted) {
            histories
                    .inTheWay(
                            table,
                            leaving,
                            !nameOf(table).equals(tables.sources().get(nameOf(table))))
                    .ifPresent(steps::add);
        }
        steps.addAll(existing);
        steps.forEach(StepDraft::undoneInOwnSchema);
        snapshot.forEach((name, table) -> {
            if (isHandedOver(name)) {
                steps.add(TableSteps.handOver(table));
            }
        });
        Set<String> references = new TreeSet<>();
        pairs.values().forEach(pair -> ReferenceSteps.ours(pair, catalog).forEach(key -> references.add(key.name())));
        doomed.forEach(table -> table.foreignKeys().forEach(key -> references.add(key.name())));
        for (LiveTable table : doomed) {
            histories.drop(table.name()).ifPresent(steps::add);
            steps.add(TableSteps.drop(table, references, missing));
        }
        Set<String> dropped = new TreeSet<>();
        steps.forEach(step -> dropped.addAll(step.droppedConstraints()));
        guardRules(dropped);
        return withTypes(steps, dropped);
    }

    private List<StepDraft> withTypes(List<StepDraft> others, Set<String> dropped) {
        List<StepDraft> steps = new ArrayList<>();
        types.taken.forEach(definition -> steps.add(EnumSteps.refuse(definition)));
        types.missing.forEach(definition -> steps.add(EnumSteps.create(definition)));
        types.changes.forEach((definition, change) -> {
            EnumSteps its = new EnumSteps(definition, change);
            pairs.values().forEach(its::see);
            missing.forEach(table -> its.seeNew(table, types));
            doomed.forEach(its::seeDoomed);
            Stream.concat(pairs.values().stream().map(pair -> pair.live), doomed.stream())
                    .forEach(table ->
                            LiveHistory.of(catalog, table.name()).ifPresent(history -> its.seeHistory(table, history)));
            steps.addAll(its.find(dropped));
            others.forEach(step -> step.amend(other -> other.respelledWhenUndone(change::respell)));
        });
        steps.addAll(others);
        types.unused.forEach(
                definition -> steps.add(EnumSteps.drop(definition, types.catalog.resolve(definition.type()))));
        return steps;
    }

    private List<StepDraft> newTables() {
        List<TableSpec.Name> tenantTables = wanted.stream()
                .filter(table -> table.tenant().isPresent() && table.isManaged() && !missing.contains(table))
                .map(TableSpec::name)
                .toList();
        List<StepDraft> steps = new NewTables(
                        missing,
                        key -> new ReferenceTargets(this)
                                .of(key)
                                .filter(ReferenceTargets.Target::swapsKey)
                                .isPresent(),
                        tenantTables)
                .steps();
        for (int i = 0; i < steps.size(); i++) {
            for (TableSpec.ForeignKey key : missing.get(i).foreignKeys()) {
                liveTable(key.targetTable()).map(LiveTable::name).ifPresent(steps.get(i)::using);
            }
        }
        return steps;
    }

    /** Last, when it is known which constraints the file takes out of the way. */
    private void guardRules(Set<String> dropped) {
        pairs.forEach((table, pair) -> pair.reinterpreting.forEach(
                (column, step) -> step.guardedBy(DependencyGuards.rulesOn(table, column, dropped))));
    }
}
