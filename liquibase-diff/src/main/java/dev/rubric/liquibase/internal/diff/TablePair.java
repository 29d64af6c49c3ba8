package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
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
import org.jspecify.annotations.Nullable;

/** A declared table that exists: how it, the live table and the snapshot's go together, and its steps so far. */
final class TablePair {
    final TableSpec spec;
    final LiveTable live;
    final TableMatch match;
    final Renames<String> columns;
    final ZoneId zone;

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

    TablePair(TableSpec spec, LiveTable live, Optional<TableSpec> snapshot, ExpressionComparer expressions) {
        this.spec = spec;
        this.live = live;
        this.zone = spec.schema().schemas().settings().zone();
        List<TableSpec.Column> before = snapshot.map(TableSpec::columns).orElse(List.of());
        this.columns = Renames.of(
                spec.columns().stream().map(column -> claim(column, before)).toList(),
                live.columns().stream().map(LiveTable.Column::name).collect(Collectors.toSet()),
                Set.copyOf(Ddl.names(before)));
        this.match = new TableMatch(spec, live, columns.sources(), expressions);
        this.former = snapshot.map(table -> TableMatch.byName(table, live, expressions));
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

    /** The live type, where it is not the declared one. */
    Optional<SqlType> oldType(TableSpec.Column column) {
        return match.stored(column)
                .map(LiveTable.Column::type)
                .filter(type -> !type.equals(CatalogReader.canonical(column.type())));
    }

    Optional<EnumRenumbering> renumbering(TableSpec.Column column) {
        return before(column)
                .flatMap(old -> EnumRenumbering.between(
                        old.field().model().value(), column.field().model().value()));
    }

    boolean renumbers(List<String> liveNames) {
        return liveNames.stream()
                .anyMatch(
                        name -> match.declared(name).flatMap(this::renumbering).isPresent());
    }

    /** The step that renumbers one of these live columns, or changes its type where the two types pass the test. */
    Optional<StepDraft> retypingOf(List<String> liveNames, BiPredicate<SqlType, SqlType> test) {
        return liveNames.stream()
                .flatMap(name -> match.declared(name).stream())
                .filter(column -> renumbering(column).isPresent()
                        || oldType(column)
                                .filter(from -> test.test(from, column.type()))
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
                && column.defaultSql() == null
                && column.generation() != TableSpec.Generation.IDENTITY
                && column.generation() != TableSpec.Generation.SERIAL;
    }

    /** The declared columns, over the rows before the migration. */
    FutureRows ahead() {
        return new FutureRows(live.name(), name -> {
            TableSpec.Column column = spec.columns().stream()
                    .filter(declared -> declared.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            String value = match.stored(column)
                    .map(stored -> converted(stored.name(), stored.type(), column.type(), renumbering(column)))
                    .orElseGet(() -> constant(column.defaultSql(), column.type().name()));
            // Asking for the length of anything else would be an error.
            return column.field().model().value().type() instanceof Type.ListOf
                    ? "CASE WHEN jsonb_typeof(" + value + "::jsonb) = 'array' THEN " + value + " END"
                    : value;
        });
    }

    /** The live columns, over the rows after the migration: what a rollback would bring back. */
    FutureRows behind() {
        return new FutureRows(spec.name(), name -> {
            LiveTable.Column stored = live.column(name);
            SqlType type = stored.type();
            return match.declared(name)
                    .map(column -> type == null
                            ? RowSelection.column(column.name())
                            : converted(
                                    column.name(),
                                    column.type(),
                                    type,
                                    renumbering(column).map(EnumRenumbering::reversed)))
                    .orElseGet(() -> constant(
                            stored.generation() == LiveTable.Generation.NONE ? stored.defaultSql() : null,
                            stored.typeSql()));
        });
    }

    private String converted(String column, @Nullable SqlType from, SqlType to, Optional<EnumRenumbering> renumbering) {
        if (from != null && renumbering.isEmpty() && from.name().equals(to.name())) {
            return RowSelection.column(column);
        }
        return Optional.ofNullable(from)
                .flatMap(type -> conversion(type, to, renumbering))
                .map(conversion -> "(" + conversion.orNull(RowSelection.column(column), to) + ")")
                .orElseGet(() -> constant(null, to.name()));
    }

    Optional<TypeConversion> conversion(SqlType from, SqlType to, Optional<EnumRenumbering> renumbering) {
        return renumbering
                .map(moves -> moves.conversion(from, to, zone))
                .or(() -> TypeConversion.between(from, to, zone));
    }

    private static String constant(@Nullable String sql, String type) {
        return "(" + (sql == null ? "NULL" : "(" + sql + ")") + "::" + type + ")";
    }
}
