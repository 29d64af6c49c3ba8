package dev.rubric.liquibase.internal.introspect;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Keeps a guess at a declaration only if the schema still loads and PostgreSQL finds that it says the same. */
final class Guesses {
    private final SchemaDraft draft;
    private final Connection connection;
    private final ExpressionComparer expressions;

    /** Before any guess; a {@code max} could change one. */
    private final List<SqlType> types;

    Guesses(SchemaDraft draft, Connection connection, ExpressionComparer expressions) {
        this.draft = draft;
        this.connection = connection;
        this.expressions = expressions;
        this.types = typesOf(TableSpec.all(Schemas.parse(draft.alone())).get(0));
    }

    static Optional<Schemas> load(String text) {
        try {
            return Optional.of(Schemas.parse(text));
        } catch (DeclarationException wrongGuess) {
            return Optional.empty();
        }
    }

    /** For what is copied from the catalog, and so needs no comparing. */
    boolean adds(List<String> list, String copied) {
        list.add(copied);
        return settle(list, load(draft.alone()).isPresent());
    }

    /** Adds the guess to the list, and takes it out again unless it holds. */
    boolean keeps(List<String> list, String guess, Predicate<TableMatch> test) throws SQLException {
        list.add(guess);
        return settle(list, matched().filter(this::isWhole).filter(test).isPresent());
    }

    private static boolean settle(List<String> list, boolean holds) {
        if (!holds) {
            list.remove(list.size() - 1);
        }
        return holds;
    }

    private Optional<TableMatch> matched() throws SQLException {
        Schemas schemas = load(draft.alone()).orElse(null);
        if (schemas == null) {
            return Optional.empty();
        }
        TableMatch match = TableMatch.byName(TableSpec.all(schemas).get(0), draft.table, expressions);
        Savepoint before = connection.getAutoCommit() ? null : connection.setSavepoint();
        try {
            expressions.fold(match.toFold(), connection);
        } catch (SQLException failure) {
            // These classes are bad data and bad SQL, which the guess is to blame for.
            if (!String.valueOf(failure.getSQLState()).matches("(22|42|0A)...")) {
                throw failure;
            } else if (before != null) {
                connection.rollback(before);
            }
            return Optional.empty();
        }
        if (before != null) {
            connection.releaseSavepoint(before);
        }
        return Optional.of(match);
    }

    private static List<SqlType> typesOf(TableSpec spec) {
        return spec.columns().stream().map(TableSpec.Column::type).toList();
    }

    private boolean isWhole(TableMatch match) {
        TableSpec spec = match.spec();
        return typesOf(spec).equals(types)
                && spec.checks().stream().map(match::find).allMatch(Optional::isPresent)
                && spec.uniqueKeys().stream().map(match::find).allMatch(Optional::isPresent)
                && spec.indexes().stream().map(match::find).allMatch(Optional::isPresent);
    }
}
