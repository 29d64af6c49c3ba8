package dev.rubric.liquibase.internal.catalog;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import org.jspecify.annotations.Nullable;

/**
 * What an index holds, as PostgreSQL prints it.
 *
 * @param elements each a column or an expression, with any collation, operator class and order that is not the usual
 * @param classes the operator class of each element, usual or not
 * @param collations likewise; empty text for a type that has none
 * @param included the columns after {@code INCLUDE}
 * @param storage its {@code WITH (…)} with a leading space, or empty text
 */
public record IndexShape(
        String method,
        List<String> elements,
        List<String> classes,
        List<String> collations,
        List<String> included,
        boolean nullsEqual,
        String storage,
        @Nullable String predicate) {
    public static final String BTREE = "btree";

    /** Matches, in Java and in SQL, the casts that move within a list of texts when its printed form is replayed. */
    public static final String UNSTEADY = "::(character varying|text)(\\[\\])?";

    /** From what {@code pg_get_indexdef} prints. */
    static IndexShape read(
            String statement, @Nullable String predicate, List<String> classes, List<String> collations) {
        List<MatchResult> tokens = SqlWords.tokens(statement);
        MatchResult method =
                tokens.get(tokens.stream().map(MatchResult::group).toList().indexOf("USING") + 1);
        String rest = statement.substring(method.end());
        List<String> elements = bracketed(rest);
        rest = rest.substring(SqlWords.bracketEnd(rest));
        List<String> included = List.of();
        if (rest.startsWith(" INCLUDE (")) {
            included = bracketed(rest).stream().map(SqlWords::name).toList();
            rest = rest.substring(SqlWords.bracketEnd(rest));
        }
        boolean nullsEqual = rest.startsWith(" NULLS NOT DISTINCT");
        rest = rest.replaceFirst("^ NULLS NOT DISTINCT", "");
        String storage = rest.startsWith(" WITH (") ? rest.substring(0, SqlWords.bracketEnd(rest)) : "";
        return new IndexShape(
                SqlWords.name(method.group()), elements, classes, collations, included, nullsEqual, storage, predicate);
    }

    IndexShape renamed(List<String> columns, UnaryOperator<String> newName) {
        return new IndexShape(
                method,
                elements.stream()
                        .map(element -> IndexElement.renamed(element, columns, newName))
                        .toList(),
                classes,
                collations,
                included.stream().map(newName).toList(),
                nullsEqual,
                storage,
                predicate == null ? null : SqlWords.renamed(predicate, columns, newName));
    }

    static List<String> bracketed(String sql) {
        return SqlWords.split(sql.substring(sql.indexOf('(') + 1, SqlWords.bracketEnd(sql) - 1));
    }
}
