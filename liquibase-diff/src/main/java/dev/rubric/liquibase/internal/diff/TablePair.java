package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.catalog.TrialQuery;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

    /** The declared columns whose future values no query can foresee. */
    private final Set<String> unforeseen = new HashSet<>();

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

    /** Tries the user's SQL that will fill stored rows. A default comes first, since a generated column may read it. */
    void foresee(Connection connection) throws SQLException {
        List<TableSpec.Column> filled = Stream.concat(
                        spec.columns().stream()
                                .filter(column -> match.stored(column).isEmpty() && hasSqlDefault(column)),
                        spec.columns().stream().filter(recomputed::starts))
                .toList();
        for (TableSpec.Column column : filled) {
            if (!TrialQuery.isSteady(connection, future(column), live.name())) {
                unforeseen.add(column.name());
            }
        }
    }

    private boolean hasSqlDefault(TableSpec.Column column) {
        return column.defaultSql() == null
                ? startingValue(column) != null
                : column.field().model().traits().sqlDefault() != null;
    }

    /** What the stored rows get in a new column that is not generated. */
    @Nullable
    String startingValue(TableSpec.Column column) {
        return column.defaultSql() != null || Ddl.saysNoDefault(column)
                ? column.defaultSql()
                : types.of(column).defaultSql();
    }

    boolean isForeseen(TableSpec.Column column) {
        return !unforeseen.contains(column.name());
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

    /** Whether every row will have null in it. */
    boolean startsEmpty(TableSpec.Column column) {
        return match.stored(column).isEmpty()
                && startingValue(column) == null
                && column.generatedSql() == null
                && !SequenceSteps.counts(column);
    }

    /** The stored rows for which the user's SQL gives null, where that can be foreseen. */
    Optional<RowSelection> withoutValue(TableSpec.Column column) {
        return Optional.of(column)
                .filter(this::isForeseen)
                .map(its -> new RowSelection(
                        live.name(), future(column) + " IS NULL", place(column), "would have no value"));
    }

    /** The declared columns, over the rows before the migration. */
    FutureRows ahead() {
        return new FutureRows(live.name(), name -> {
            TableSpec.Column column = spec.columns().stream()
                    .filter(declared -> declared.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            String value = rewrites.ahead(column, future(column));
            // Asking for the length of anything else would be an error.
            return column.field().model().value().type() instanceof Type.ListOf
                            && TypeChange.isJson(types.standIn(column))
                    ? "CASE WHEN jsonb_typeof(" + value + "::jsonb) = 'array' THEN " + value + " END"
                    : value;
        });
    }

    private String future(TableSpec.Column column) {
        SqlType type = types.standIn(column);
        LiveTable.Column stored = match.stored(column).orElse(null);
        String generated = column.generatedSql();
        if (!isForeseen(column)) {
            return constant(null, type.name());
        } else if (generated != null && recomputed.starts(column)) {
            List<TableSpec.Column> inputs = spec.columns().stream()
                    .filter(input -> input.generatedSql() == null)
                    .toList();
            return constant(ahead().over(generated, Ddl.names(inputs)), type.toString());
        } else if (stored == null) {
            return constant(startingValue(column), type.scalar().isPresent() ? type.name() : type.toString());
        }
        String value = RowSelection.column(stored.name());
        return typeChange(column)
                .map(change -> converted(value, change, change.forth(), type))
                .or(() -> types.changeOf(stored.declared())
                        .map(change -> type.isArray() ? value + "::text[]" : change.future(value)))
                .orElse(value);
    }

    /** The live columns, over the rows after the migration: what a rollback would bring back. */
    FutureRows behind() {
        return new FutureRows(spec.name(), name -> {
            LiveTable.Column stored = live.column(name);
            SqlType type = TypeCatalog.bare(stored.declared());
            return match.declared(name)
                    .map(column -> typeChange(column)
                            .map(change -> converted(RowSelection.column(column.name()), change, change.back(), type))
                            .orElse(RowSelection.column(column.name())))
                    .map(value -> rewrites.behind(name, value))
                    .orElseGet(() -> constant(
                            stored.generation() == LiveTable.Generation.NONE
                                            && !String.valueOf(stored.defaultSql())
                                                    .contains("nextval(")
                                    ? stored.defaultSql()
                                    : null,
                            type.toString()));
        });
    }

    private static String converted(
            String value, TypeChange change, Optional<ColumnConversion> conversion, SqlType to) {
        if (change.renumbering().isEmpty()
                && change.source().name().equals(change.target().name())) {
            return value;
        }
        return conversion.map(its -> its.orNull(value, to)).orElseGet(() -> constant(null, to.name()));
    }

    private static String constant(@Nullable String sql, String type) {
        return "(" + (sql == null ? "NULL" : "(" + sql + ")") + "::" + type + ")";
    }

    /** These live columns, but for the one that the snapshot has for its tenant. */
    List<String> withoutFormerTenant(List<String> liveNames) {
        Optional<String> tenant = former.flatMap(old -> old.spec().tenant()).map(TableSpec.Column::name);
        return liveNames.stream()
                .filter(name -> !tenant.equals(Optional.of(name)))
                .toList();
    }
}
