package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sets or drops the default of one column. Where the column has none, that of its domain counts. */
record DefaultStep(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
    private static final Pattern NULL = Pattern.compile("\\(*NULL(::[^']*)?");

    private @Nullable String effective() {
        return stored.defaultSql() == null ? stored.domainDefault() : stored.defaultSql();
    }

    /** The declared default and the stored one, as values of the column. */
    List<Expression> comparison() {
        String declared = column.defaultSql();
        String held = effective();
        if (declared == null || held == null || !isComparedHere()) {
            return List.of();
        }
        SqlType type = TypeCatalog.bare(stored.declared());
        // A length or a scale could make two defaults look alike, or refuse one.
        String cast = ")::" + (type.element().scalar().isPresent() ? type.name() : type.toString());
        UnaryOperator<String> value =
                sql -> type.name().equals("numeric") ? "trim_scale((" + sql + cast + ")" : "(" + sql + cast;
        return List.of(new Expression(value.apply(declared), List.of()), new Expression(value.apply(held), List.of()));
    }

    /** {@link TableMatch} knows the usual spellings of what `default:` says for a built-in type. */
    private boolean isComparedHere() {
        return column.field().model().traits().sqlDefault() != null
                || column.type().scalar().isEmpty();
    }

    boolean holds() {
        List<Expression> both = comparison();
        if (!both.isEmpty()) {
            boolean relabels = pair.types.changeOf(stored.declared()).isPresent();
            if ((both.get(0).equals(both.get(1)) && !relabels) || pair.expressions.same(both.get(0), both.get(1))) {
                return true;
            }
        }
        return column.field().model().traits().sqlDefault() == null && pair.match.hasDefault(column);
    }

    void find() {
        String old = stored.generation() == LiveTable.Generation.COMPUTED ? null : stored.defaultSql();
        if (column.defaultSql() != null) {
            if (!holds()) {
                set(
                        "set the default of " + pair.place(column) + " to " + column.defaultSql(),
                        Ddl.defaultOf(column),
                        old);
            }
        } else if (stored.generation() == LiveTable.Generation.NONE) {
            boolean ours = pair.before(column).map(Ddl::defaultOf).isPresent();
            String held = effective();
            if (Ddl.saysNoDefault(column) ? held != null && !NULL.matcher(held).matches() : old != null && ours) {
                boolean overrides = Ddl.saysNoDefault(column) && stored.domainDefault() != null;
                set("drop the default of " + pair.place(column), overrides ? "NULL" : null, old);
            }
        } else if (stored.generation() == LiveTable.Generation.SERIAL
                && !SequenceSteps.counts(column)
                && pair.before(column).map(TableSpec.Column::defaultSql).isPresent()) {
            set("drop the default of " + pair.place(column), null, old);
        }
    }

    private void set(String description, @Nullable String sql, @Nullable String old) {
        TableSpec.Name table = pair.spec.name();
        pair.step(Grade.SAFE, description)
                .doing(
                        Phase.DEFAULTS,
                        Ddl.setDefault(table, column.name(), sql),
                        Ddl.setDefault(table, column.name(), old));
    }
}
