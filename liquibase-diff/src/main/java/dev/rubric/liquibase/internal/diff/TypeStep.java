package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes the type of one column, or of the values nested in it. */
final class TypeStep {

    static final String NO_CONVERSION = "no conversion keeps these values' meaning. Add a new field, backfill it"
            + " (`rubric make NAME --empty`), and then remove the old one";
    private final TablePair pair;
    private final TableSpec.Column column;
    private final LiveTable.Column stored;
    private final TableSpec.Name table;

    TypeStep(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        this.pair = pair;
        this.column = column;
        this.stored = stored;
        this.table = pair.live.name();
    }

    /** Returns whether it has seen to the default as well. */
    boolean find() {
        SqlType from = stored.type();
        SqlType to = CatalogReader.canonical(column.type());
        Optional<TableSpec.Column> before = pair.before(column);
        if (from != null && isJson(from) && isJson(to)) {
            before.filter(old -> isJson(old.type())).ifPresent(old -> new NestedSteps(pair, old, column).find());
        }
        if (to.equals(from)) {
            return false;
        }
        String description = pair.place(column) + " from " + stored.typeSql() + " to " + Ddl.type(to);
        boolean structured =
                isStructured(column) || before.filter(TypeStep::isStructured).isPresent();
        Optional<TypeConversion> conversion = from == null || (structured && isJson(from) != isJson(to))
                ? Optional.empty()
                : TypeConversion.between(from, to, pair.zone);
        if (from == null || conversion.isEmpty()) {
            pair.step(Grade.BLOCKED, "change " + description).note(NO_CONVERSION);
            return true;
        }
        boolean widens = TypeConversion.widens(from, to);
        boolean rewrites = TypeConversion.rewrites(from, to);
        StepDraft step = pair.step(widens ? Grade.SAFE : Grade.LOSSY, (widens ? "widen " : "change ") + description)
                .note(conversion.get().note())
                .note(rewrites ? StepDraft.REWRITES : null)
                .note(TableMatch.alike(from, to) ? null : StepDraft.BREAKS_OLD_NODES)
                .guardedBy(DataChecks.readersOf(table, stored.name()));
        pair.retyping.put(column.name(), step);
        misfits(table, stored.name(), conversion.get(), to).ifPresent(step::stoppedBy);
        step.doing(change(step.description(), from, to, conversion.get(), rewrites));
        return rewrites;
    }

    private static boolean isJson(SqlType type) {
        return type.scalar().equals(Optional.of(Scalar.JSON));
    }

    private static boolean isStructured(TableSpec.Column column) {
        Type type = column.field().model().value().type();
        return type instanceof Type.ListOf || type instanceof Type.Nested;
    }

    private ReversibleChange change(String comment, SqlType from, SqlType to, TypeConversion forth, boolean rewrites) {
        TypeConversion back = TypeConversion.between(to, from, pair.zone).orElseThrow();
        List<String> sql = new ArrayList<>(Ddl.extensionFor(to));
        sql.addAll(alterType(forth, to, Ddl.type(to)));
        List<String> undo = alterType(back, from, stored.typeSql());
        // PostgreSQL would cast the old default, and not by our conversion. One that was made by hand is left to it.
        boolean ours = column.defaultSql() != null
                || pair.before(column).map(TableSpec.Column::defaultSql).isPresent();
        if (rewrites && ours) {
            String old = stored.generation() == LiveTable.Generation.NONE ? stored.defaultSql() : null;
            replaceDefault(sql, column.defaultSql());
            replaceDefault(undo, old);
        }
        if (stored.generation() == LiveTable.Generation.SERIAL && TableMatch.alike(from, to)) {
            sql.add(Ddl.alterSequence(table, stored.name(), "AS " + Ddl.type(to)));
            undo.add(Ddl.alterSequence(table, stored.name(), "AS " + Ddl.type(from)));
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
        sql.add(Ddl.alter(
                table, stored.name(), "TYPE " + typeSql + (using.equals(stored.sql()) ? "" : " USING " + using)));
        return sql;
    }

    private static Optional<RowSelection> misfits(
            TableSpec.Name table, String column, TypeConversion conversion, SqlType type) {
        return conversion
                .misfit(RowSelection.column(column))
                .map(where -> new RowSelection(
                        table, where, TablePair.place(table, List.of(column)), "would not fit " + Ddl.type(type)));
    }
}
