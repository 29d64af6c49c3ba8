package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.value.Json;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Tells whether two expressions say the same, by letting PostgreSQL's planner print each with its constants folded.
 * That form is stable where {@code pg_get_constraintdef} is not, and asking for it writes nothing.
 */
public final class ExpressionComparer {
    /** PostgreSQL allows 1,664 in one select list. */
    private static final int PER_STATEMENT = 1000;

    /** The classes of SQLSTATE that blame an expression: it may name a function, type or label that is yet to come. */
    private static final String REFUSAL = "(0A|22|23|3F|42)...";

    /** A column that an expression reads. Only its place among the inputs counts, so a rename changes nothing. */
    public record Input(String name, SqlType type) {}

    public record Expression(String sql, List<Input> inputs) {}

    private final Map<Expression, String> folded = new HashMap<>();
    private final Set<Expression> refused = new HashSet<>();
    private final UnaryOperator<Expression> respelling;

    public ExpressionComparer() {
        this(UnaryOperator.identity());
    }

    /** Each expression is folded as it is respelled. */
    public ExpressionComparer(UnaryOperator<Expression> respelling) {
        this.respelling = respelling;
    }

    /** Folds them all in one round trip, unless PostgreSQL refuses one. */
    public void fold(Collection<Expression> expressions, Connection connection) throws SQLException {
        List<List<Expression>> batches = new ArrayList<>();
        expressions.stream()
                .map(respelling)
                .distinct()
                .filter(expression -> !folded.containsKey(expression) && !refused.contains(expression))
                .collect(Collectors.groupingBy(Expression::inputs))
                .values()
                .forEach(alike -> {
                    for (int from = 0; from < alike.size(); from += PER_STATEMENT) {
                        batches.add(alike.subList(from, Math.min(alike.size(), from + PER_STATEMENT)));
                    }
                });
        if (!batches.isEmpty() && !tryToFold(batches, connection)) {
            for (List<Expression> batch : batches) {
                foldByHalves(batch, connection);
            }
        }
    }

    private void foldByHalves(List<Expression> batch, Connection connection) throws SQLException {
        if (tryToFold(List.of(batch), connection)) {
            return;
        } else if (batch.size() == 1) {
            refused.addAll(batch);
            return;
        }
        foldByHalves(batch.subList(0, batch.size() / 2), connection);
        foldByHalves(batch.subList(batch.size() / 2, batch.size()), connection);
    }

    private boolean tryToFold(List<List<Expression>> batches, Connection connection) throws SQLException {
        Savepoint before = connection.getAutoCommit() ? null : connection.setSavepoint();
        boolean done = true;
        try {
            ask(batches, connection);
        } catch (SQLException failure) {
            if (!String.valueOf(failure.getSQLState()).matches(REFUSAL)) {
                throw failure;
            } else if (before != null) {
                connection.rollback(before);
            }
            done = false;
        }
        if (before != null) {
            connection.releaseSavepoint(before);
        }
        return done;
    }

    private void ask(List<List<Expression>> batches, Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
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

    /** Both must have been folded. One that PostgreSQL refused is like no other. */
    public boolean same(Expression one, Expression other) {
        Expression first = respelling.apply(one);
        Expression second = respelling.apply(other);
        return !refused.contains(first)
                && !refused.contains(second)
                && requireNonNull(folded.get(first)).equals(folded.get(second));
    }
}
