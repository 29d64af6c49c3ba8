package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.ColumnRetyping;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.Guard;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TriggerGuards;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes the type of one column or renumbers its enum, or does so for the values nested in it. */
final class TypeStep {

    static final String NO_CONVERSION = "no conversion keeps these values' meaning. Add a new field, backfill it"
            + " (`rubric make NAME --empty`), and then remove the old one";
    private final TablePair pair;
    private final TableSpec.Column column;
    private final LiveTable.Column stored;
    private final TableSpec.Name table;
    private final Optional<EnumRenumbering> renumbering;

    TypeStep(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        this.pair = pair;
        this.column = column;
        this.stored = stored;
        this.table = pair.live.name();
        this.renumbering = pair.renumbering(column);
    }

    /** Returns whether it has seen to the default as well. */
    boolean find() {
        SqlType from = stored.type();
        SqlType to = CatalogReader.canonical(column.type());
        Optional<TableSpec.Column> before = pair.before(column);
        if (from != null && isJson(from) && isJson(to)) {
            before.filter(old -> isJson(old.type())).ifPresent(old -> new NestedSteps(pair, old, column).find());
        }
        if (to.equals(from) && renumbering.isEmpty()) {
            return false;
        }
        String description = pair.place(column) + " from " + stored.typeWithoutCollation() + " to " + Ddl.type(to);
        boolean structured =
                isStructured(column) || before.filter(TypeStep::isStructured).isPresent();
        Optional<TypeConversion> conversion = from == null || (structured && isJson(from) != isJson(to))
                ? Optional.empty()
                : pair.conversion(from, to, renumbering);
        if (from == null || conversion.isEmpty()) {
            pair.step(Grade.BLOCKED, "change " + description).note(NO_CONVERSION);
            return true;
        }
        boolean widens = TypeConversion.widens(from, to);
        boolean rewrites = renumbering.isPresent() || TypeConversion.rewrites(from, to);
        StepDraft step = pair.step(
                        renumbering.map(EnumRenumbering::keepsEveryValue).orElse(widens) ? Grade.SAFE : Grade.LOSSY,
                        renumbering
                                .map(moves -> moves.describe(to.equals(from) ? pair.place(column) : description))
                                .orElse((widens ? "widen " : "change ") + description))
                .note(conversion.get().note())
                .note(rewrites ? StepDraft.REWRITES : null)
                .note(reinterprets(from, to) ? StepDraft.BREAKS_OLD_NODES : null);
        guards(table, stored.name(), from, to).forEach(step::guardedBy);
        pair.retyping.put(column.name(), step);
        if (reinterprets(from, to)) {
            pair.reinterpreting.put(stored.name(), step);
        }
        misfits(table, stored.name(), conversion.get(), to).ifPresent(step::stoppedBy);
        step.doing(change(step.description(), from, to, conversion.get(), rewrites)
                .guardedWhenUndone(guards(pair.spec.name(), column.name(), to, from)));
        return rewrites;
    }

    /** Whether an expression that was written for the old values may fail on the new, or mean something else. */
    private boolean reinterprets(SqlType from, SqlType to) {
        return renumbering.isPresent() || !TableMatch.alike(from, to);
    }

    private List<Guard> guards(TableSpec.Name owner, String name, SqlType from, SqlType to) {
        Scalar target = to.scalar().orElseThrow();
        boolean castsDefault = !reinterprets(from, to)
                || (renumbering.isEmpty()
                        && target.isNumber()
                        && from.scalar().orElseThrow().isNumber());
        boolean losesDefault =
                !castsDefault && !declaresDefault() && !stored.generation().counts();
        List<Guard> guards = new ArrayList<>(List.of(
                ColumnRetyping.losses(owner, name, to, losesDefault),
                DependencyGuards.readersOf(owner, name),
                PartitionGuards.outsidePartitionKey(owner, name),
                PartitionGuards.ownColumn(owner, name),
                TriggerGuards.onColumn(owner, name)));
        if (reinterprets(from, to)) {
            guards.add(DependencyGuards.specialIndexesOn(owner, name));
        }
        return guards;
    }

    private boolean declaresDefault() {
        return column.defaultSql() != null
                || pair.before(column).map(TableSpec.Column::defaultSql).isPresent();
    }

    private static boolean isJson(SqlType type) {
        return type.scalar().equals(Optional.of(Scalar.JSON));
    }

    private static boolean isStructured(TableSpec.Column column) {
        Type type = column.field().model().value().type();
        return type instanceof Type.ListOf || type instanceof Type.Nested;
    }

    private ReversibleChange change(String comment, SqlType from, SqlType to, TypeConversion forth, boolean rewrites) {
        TypeConversion back = pair.conversion(to, from, renumbering.map(EnumRenumbering::reversed))
                .orElseThrow();
        List<String> sql = new ArrayList<>(Ddl.extensionFor(to));
        sql.addAll(alterType(forth, to, Ddl.type(to)));
        List<String> undo = alterType(back, from, stored.typeWithoutCollation());
        // PostgreSQL would cast the old default, and not by our conversion. One that was made by hand is left to it.
        if (rewrites && declaresDefault()) {
            String old = stored.generation() == LiveTable.Generation.NONE ? stored.defaultSql() : null;
            replaceDefault(sql, column.defaultSql());
            replaceDefault(undo, old);
        }
        if (stored.generation().counts() && TableMatch.alike(from, to)) {
            sql.add(Ddl.retypeSequence(table, stored.name(), to));
            undo.add(Ddl.retypeSequence(table, stored.name(), from));
        }
        return new ReversibleChange(Phase.REWRITE, comment, sql, undo)
                .undoneOnlyWithout(misfits(pair.spec.name(), column.name(), back, from).stream()
                        .toList());
    }

    /** Around the last statement. */
    private void replaceDefault(List<String> statements, @Nullable String defaultSql) {
        statements.add(statements.size() - 1, Ddl.setDefault(table, stored.name(), null));
        if (defaultSql != null) {
            statements.add(Ddl.setDefault(table, stored.name(), defaultSql));
        }
    }

    /** A row may have been written since the file's first check, so this checks again under the lock. */
    private List<String> alterType(TypeConversion conversion, SqlType type, String typeSql) {
        List<String> sql = new ArrayList<>();
        misfits(table, stored.name(), conversion, type).ifPresent(rows -> {
            sql.add(Ddl.lock(table, "ACCESS EXCLUSIVE"));
            sql.add(DataChecks.block(List.of(DataChecks.of(rows))));
        });
        String using = conversion.using().apply(stored.sql());
        if (using.contains("::text")) {
            sql.add(DataChecks.EXACT_FLOATS);
        }
        sql.add(ColumnRetyping.alter(table, stored.name(), typeSql, using.equals(stored.sql()) ? null : using));
        return sql;
    }

    private Optional<RowSelection> misfits(
            TableSpec.Name owner, String column, TypeConversion conversion, SqlType type) {
        return conversion
                .misfit(RowSelection.column(column))
                .map(where -> new RowSelection(
                        owner,
                        where,
                        TablePair.place(owner, List.of(column)),
                        renumbering.isPresent() ? EnumRenumbering.NO_MEMBER : "would not fit " + Ddl.type(type)));
    }
}
