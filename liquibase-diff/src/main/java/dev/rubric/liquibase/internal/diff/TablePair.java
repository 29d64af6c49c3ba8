package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A declared table that exists: how it, the live table and the snapshot's go together, and its steps so far. */
final class TablePair {
    final TableSpec spec;
    final LiveTable live;
    final TableMatch match;
    final Renames<String> columns;
    final ZoneId zone;
    final DeclaredTypes types;
    final ExpressionComparer expressions;
    final ComputedColumns recomputed = new ComputedColumns(this);
    final NestedRewrites rewrites = new NestedRewrites(this);
    final RowForecast forecast = new RowForecast(this);

    /** The snapshot's table over the live one. What it declares is ours to take away. */
    final Optional<TableMatch> former;

    final List<StepDraft> steps = new ArrayList<>();

    // The steps that constraints' changes go along with, by declared column; those that drop go by the live one.
    final Map<String, StepDraft> adding = new HashMap<>();
    final Map<String, StepDraft> retyping = new HashMap<>();
    final Map<String, StepDraft> dropping = new HashMap<>();

    /** By live column, the steps after which a rule that was written for the old values no longer fits. */
    final Map<String, StepDraft> reinterpreting = new LinkedHashMap<>();

    private final List<StepDraft> renaming = new ArrayList<>();
    private final Map<String, Optional<TypeChange>> typeChanges = new HashMap<>();

    /** The snapshot is compared with the live table as it is, and the schemas with it under its enums' new labels. */
    TablePair(
            TableSpec spec,
            LiveTable live,
            Optional<TableSpec> snapshot,
            DeclaredTypes types,
            ExpressionComparer expressions,
            ExpressionComparer asStored) {
        this.types = types;
        this.expressions = expressions;
        this.spec = spec;
        this.live = live;
        this.zone = spec.schema().schemas().settings().zone();
        List<TableSpec.Column> before = snapshot.map(TableSpec::columns).orElse(List.of());
        this.columns = Renames.of(
                spec.columns().stream().map(column -> claim(column, before)).toList(),
                live.columns().stream().map(LiveTable.Column::name).collect(Collectors.toSet()),
                Set.copyOf(Ddl.names(before)));
        this.match = new TableMatch(spec, live, columns.sources(), expressions);
        this.former = snapshot.map(table -> TableMatch.byName(table, live, asStored));
    }

    /** What {@link #expressions} must fold before the steps can be found. */
    List<Expression> toFold() {
        List<Expression> all = new ArrayList<>(match.toFold());
        for (TableSpec.Column column : spec.columns()) {
            all.addAll(recomputed.comparison(column));
            match.stored(column).ifPresent(stored -> all.addAll(new DefaultStep(this, column, stored).comparison()));
        }
        return all;
    }

    private static Renames.Claim<String> claim(TableSpec.Column column, List<TableSpec.Column> before) {
        String was = column.field().model().was();
        if (was == null) {
            return new Renames.Claim<>(column.name(), List.of(), false);
        }
        Stream<String> byField =
                before.stream().filter(old -> old.field().name().equals(was)).map(TableSpec.Column::name);
        return new Renames.Claim<>(
                column.name(),
                Stream.concat(byField, column.formerNames().stream()).toList(),
                before.stream()
                        .anyMatch(old -> old.name().equals(column.name())
                                && was.equals(old.field().model().was())));
    }

    StepDraft step(Grade grade, String description) {
        StepDraft step = new StepDraft(spec.name(), grade, description).using(live.name());
        steps.add(step);
        return step;
    }

    StepDraft renameStep(String description) {
        StepDraft step = step(Grade.SAFE, description).note(StepDraft.BREAKS_OLD_NODES);
        renaming.add(step);
        return step;
    }

    /** One that renames the table or a column, and so changes the names that Rubric gives to constraints. */
    Optional<StepDraft> anyRename() {
        return renaming.stream().findFirst();
    }

    String place(TableSpec.Column column) {
        return place(spec.name(), List.of(column.name()));
    }

    String place(List<String> names) {
        return place(spec.name(), names);
    }

    static String place(TableSpec.Name table, List<String> columns) {
        return table + (columns.size() == 1 ? "." + columns.get(0) : " (" + String.join(", ", columns) + ")");
    }

    /** The snapshot's declaration of the same live column. */
    Optional<TableSpec.Column> before(TableSpec.Column column) {
        return match.stored(column).flatMap(stored -> former.flatMap(old -> old.declared(stored.name())));
    }

    /** What a live column is called after the renames. */
    String newName(String liveName) {
        return match.declared(liveName).map(TableSpec.Column::name).orElse(liveName);
    }

    Optional<TypeChange> typeChange(TableSpec.Column column) {
        return typeChanges.computeIfAbsent(
                column.name(), name -> match.stored(column).flatMap(stored -> TypeChange.of(this, column, stored)));
    }

    /** The type that a column will have: it keeps a domain that is declared by its base type. */
    LiveType futureType(TableSpec.Column column) {
        return typeChange(column)
                .map(TypeChange::to)
                .or(() -> match.stored(column).map(LiveTable.Column::declared))
                .orElseGet(() -> types.of(column));
    }

    /** Whether a stored column gets other values: by a renumbering, or by a new expression. */
    private boolean getsOtherValues(TableSpec.Column column) {
        return recomputed.starts(column)
                || typeChange(column).flatMap(TypeChange::renumbering).isPresent();
    }

    boolean renumbers(List<String> liveNames) {
        return liveNames.stream().flatMap(name -> match.declared(name).stream()).anyMatch(this::getsOtherValues);
    }

    /** The step that gives one of these live columns other values, or another type where the two pass the test. */
    Optional<StepDraft> retypingOf(List<String> liveNames, BiPredicate<SqlType, SqlType> test) {
        return liveNames.stream()
                .flatMap(name -> match.declared(name).stream())
                .filter(column -> getsOtherValues(column)
                        || typeChange(column)
                                .filter(change -> change.retypes() && test.test(change.source(), change.target()))
                                .isPresent())
                .flatMap(column -> Stream.ofNullable(retyping.get(column.name())))
                .findFirst();
    }

    /** The step that drops one of a constraint's columns, else a new one. */
    StepDraft stepThatDrops(LiveTable.Constraint stale, String description) {
        return stale.columns().stream()
                .flatMap(name -> Stream.ofNullable(dropping.get(name)))
                .findFirst()
                .orElseGet(() -> step(Grade.SAFE, description));
    }

    /** These live columns, but for the one that the snapshot has for its tenant. */
    List<String> withoutFormerTenant(List<String> liveNames) {
        Optional<String> tenant = former.flatMap(old -> old.spec().tenant()).map(TableSpec.Column::name);
        return liveNames.stream()
                .filter(name -> !tenant.equals(Optional.of(name)))
                .toList();
    }
}
