package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Input;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.SqlWords;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.Ddl;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Which of a table's columns get, change or lose the expression that generates them. */
final class ComputedColumns {
    private final TablePair pair;

    ComputedColumns(TablePair pair) {
        this.pair = pair;
    }

    private static boolean reads(String expression, String column) {
        return !SqlWords.columnsIn(expression, List.of(column)).isEmpty();
    }

    /** The declared expression and the stored one, over the same columns under their new and their old names. */
    List<Expression> comparison(TableSpec.Column column) {
        String declared = column.generatedSql();
        LiveTable.Column stored = pair.match.stored(column).orElse(null);
        String held = stored == null ? null : stored.generatedSql();
        if (declared == null || stored == null || held == null) {
            return List.of();
        }
        List<LiveTable.Column> inputs = pair.live.columns().stream()
                .filter(input -> reads(held, input.name()))
                .toList();
        String type = TypeCatalog.bare(stored.declared()).toString();
        return List.of(expression(declared, type, inputs, pair::newName), expression(held, type, inputs, name -> name));
    }

    private static Expression expression(
            String sql, String type, List<LiveTable.Column> inputs, UnaryOperator<String> naming) {
        return new Expression(
                "(" + sql + ")::" + type,
                inputs.stream()
                        .map(input -> new Input(naming.apply(input.name()), TypeCatalog.bare(input.declared())))
                        .toList());
    }

    /** Whether it is generated now and will be, but by another expression or as another type. */
    boolean differs(TableSpec.Column column) {
        List<Expression> both = comparison(column);
        return !both.isEmpty()
                && (pair.typeChange(column).isPresent()
                        || !(both.get(0).equals(both.get(1)) || pair.expressions.same(both.get(0), both.get(1))));
    }

    /** Whether the file computes it: as a new column, for the first time, or anew. */
    boolean starts(TableSpec.Column column) {
        if (column.generatedSql() == null) {
            return false;
        }
        String held =
                pair.match.stored(column).map(LiveTable.Column::generatedSql).orElse(null);
        // PostgreSQL changes the type of no column that an expression reads.
        return held == null
                || differs(column)
                || pair.spec.columns().stream()
                        .filter(input -> pair.typeChange(input).isPresent())
                        .flatMap(input -> pair.match.stored(input).stream())
                        .anyMatch(input -> reads(held, input.name()));
    }

    /** Whether the file takes its present expression away. One that the snapshot does not declare stays. */
    boolean stops(LiveTable.Column stored) {
        Optional<TableSpec.Column> column = pair.match.declared(stored.name());
        if (stored.generatedSql() == null) {
            return false;
        } else if (column.map(TableSpec.Column::generatedSql).isPresent()) {
            return starts(column.get());
        }
        return pair.former
                .flatMap(former -> former.declared(stored.name()))
                .map(TableSpec.Column::generatedSql)
                .isPresent();
    }

    /** By their new names. */
    Set<String> started() {
        return new TreeSet<>(
                Ddl.names(pair.spec.columns().stream().filter(this::starts).toList()));
    }

    /** By their live names. */
    Set<String> stopped() {
        return pair.live.columns().stream()
                .filter(this::stops)
                .map(LiveTable.Column::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
