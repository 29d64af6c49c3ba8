package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.value.Json;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Tells whether two expressions say the same, by letting PostgreSQL's planner print each with its constants folded.
 * That form is stable where {@code pg_get_constraintdef} is not, and asking for it writes nothing.
 */
public final class ExpressionComparer {
    /** PostgreSQL allows 1,664 in one select list. */
    private static final int PER_STATEMENT = 1000;

    /** A column that an expression reads. Only its place among the inputs counts, so a rename changes nothing. */
    public record Input(String name, SqlType type) {}

    public record Expression(String sql, List<Input> inputs) {}

    private final Map<Expression, String> folded = new HashMap<>();

    /** Folds them all in one round trip. */
    public void fold(Collection<Expression> expressions, Connection connection) throws SQLException {
        List<List<Expression>> batches = new ArrayList<>();
        expressions.stream()
                .distinct()
                .filter(expression -> !folded.containsKey(expression))
                .collect(Collectors.groupingBy(Expression::inputs))
                .values()
                .forEach(alike -> {
                    for (int from = 0; from < alike.size(); from += PER_STATEMENT) {
                        batches.add(alike.subList(from, Math.min(alike.size(), from + PER_STATEMENT)));
                    }
                });
        if (batches.isEmpty()) {
            return;
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute(batches.stream().map(ExpressionComparer::explain).collect(Collectors.joining(";\n")));
            for (List<Expression> batch : batches) {
                List<?> output = output(statement.getResultSet());
                for (int i = 0; i < batch.size(); i++) {
                    folded.put(batch.get(i), String.valueOf(output.get(i)));
                }
                statement.getMoreResults();
            }
        }
    }

    private static String explain(List<Expression> batch) {
        List<Input> inputs = batch.get(0).inputs();
        StringJoiner types = new StringJoiner(", ");
        StringJoiner names = new StringJoiner(", ");
        for (int i = 0; i < inputs.size(); i++) {
            types.add("input" + i + " " + inputs.get(i).type());
            names.add("input" + i + " AS " + Sql.name(inputs.get(i).name()));
        }
        String from = " FROM (SELECT " + names + " FROM jsonb_to_record('{}') AS t(" + types + ")) AS named";
        return batch.stream()
                .map(Expression::sql)
                .collect(Collectors.joining(
                        ", ", "EXPLAIN (VERBOSE, COSTS OFF, FORMAT JSON) SELECT ", inputs.isEmpty() ? "" : from));
    }

    private static List<?> output(ResultSet result) throws SQLException {
        result.next();
        List<?> plans = (List<?>) requireNonNull(Json.readStored(result.getString(1)));
        Map<?, ?> plan = (Map<?, ?>) requireNonNull(((Map<?, ?>) plans.get(0)).get("Plan"));
        return (List<?>) requireNonNull(plan.get("Output"));
    }

    /** Both must have been folded. */
    public boolean same(Expression one, Expression other) {
        return requireNonNull(folded.get(one)).equals(folded.get(other));
    }
}
