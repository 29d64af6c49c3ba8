package dev.rubric.liquibase.internal.introspect;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Keeps a guess at a declaration only if the schema still loads and PostgreSQL finds that it says the same. */
final class GuessTrials {
    private final SchemaDraft draft;
    private final Connection connection;
    private final ExpressionComparer expressions;

    /** Before any guess; a {@code max} could change one. */
    private final Map<String, SqlType> types;

    GuessTrials(SchemaDraft draft, Connection connection, ExpressionComparer expressions) {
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
    boolean adds(List<String> list, String copied, String column) {
        list.add(copied);
        return settle(list, load(excerpt(list, List.of(column))).isPresent());
    }

    /** Adds the guess to the list, and takes it out again unless it holds together with all that is declared. */
    boolean keeps(List<String> list, String guess, Predicate<TableMatch> test) throws SQLException {
        list.add(guess);
        return settle(list, holds(draft.alone(), test));
    }

    /** For a guess that concerns only these columns. Trying it on them alone keeps a wide table quick. */
    boolean keeps(List<String> list, String guess, List<String> columns, Predicate<TableMatch> test)
            throws SQLException {
        list.add(guess);
        return settle(list, holds(excerpt(list, columns), test));
    }

    @SuppressWarnings("ReferenceEquality")
    private String excerpt(List<String> list, List<String> columns) {
        return draft.excerpt(
                columns, list == draft.directives ? list.subList(list.size() - 1, list.size()) : List.of());
    }

    private static boolean settle(List<String> list, boolean holds) {
        if (!holds) {
            list.remove(list.size() - 1);
        }
        return holds;
    }

    boolean holds(String text, Predicate<TableMatch> test) throws SQLException {
        Schemas schemas = load(text).orElse(null);
        if (schemas == null) {
            return false;
        }
        TableMatch match = TableMatch.byName(TableSpec.all(schemas).get(0), draft.table, expressions);
        expressions.fold(match.toFold(), connection);
        return isWhole(match) && test.test(match);
    }

    private static Map<String, SqlType> typesOf(TableSpec spec) {
        return spec.columns().stream().collect(Collectors.toMap(TableSpec.Column::name, TableSpec.Column::type));
    }

    private boolean isWhole(TableMatch match) {
        TableSpec spec = match.spec();
        return types.entrySet().containsAll(typesOf(spec).entrySet())
                && spec.checks().stream().map(match::find).allMatch(Optional::isPresent)
                && spec.uniqueKeys().stream().map(match::find).allMatch(Optional::isPresent)
                && spec.indexes().stream().map(match::find).allMatch(Optional::isPresent);
    }
}
