package dev.rubric.jpa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition on records, as an immutable value.
 *
 * <pre>{@code
 * orders.where(Filter.gte("total", 100).and(Filter.eq("customer.tier", "gold")));
 * }</pre>
 *
 * A path is a field, leads into a nested value, or leads over relations; a record then matches if any related row does.
 * Nulls follow SQL:
 * a comparison with a null field does not match, and nor does its negation.
 *
 * @param subject the path, the relation or the JPQL text
 * @param arguments the values, or the filters that it joins
 */
public record Filter(Kind kind, String subject, List<@Nullable Object> arguments) {
    /** What a filter tests. */
    public enum Kind {
        EQ,
        LT,
        LTE,
        GT,
        GTE,
        IN,
        LIKE,
        LIKE_IGNORE_CASE,
        AND,
        OR,
        NOT,
        HAS,
        JPQL
    }

    public Filter {
        arguments = Collections.unmodifiableList(new ArrayList<>(arguments));
    }

    /** Equality; with null, {@link #isNull}. */
    public static Filter eq(String path, @Nullable Object value) {
        return of(Kind.EQ, path, value);
    }

    public static Filter ne(String path, @Nullable Object value) {
        return not(eq(path, value));
    }

    public static Filter lt(String path, Object value) {
        return of(Kind.LT, path, value);
    }

    public static Filter lte(String path, Object value) {
        return of(Kind.LTE, path, value);
    }

    public static Filter gt(String path, Object value) {
        return of(Kind.GT, path, value);
    }

    public static Filter gte(String path, Object value) {
        return of(Kind.GTE, path, value);
    }

    /** Both ends are included. */
    public static Filter between(String path, Object low, Object high) {
        return gte(path, low).and(lte(path, high));
    }

    /** Any of the values, however many. A null among them matches a null field. */
    public static Filter in(String path, Collection<?> values) {
        return new Filter(Kind.IN, path, new ArrayList<>(values));
    }

    public static Filter isNull(String path) {
        return eq(path, null);
    }

    public static Filter isNotNull(String path) {
        return not(isNull(path));
    }

    /** The text is taken literally: {@code %} and {@code _} are no wildcards. On a list, it tests for an item that equals the text. */
    public static Filter contains(String path, String text) {
        return new Filter(Kind.LIKE, path, List.of("%" + literally(text) + "%", text));
    }

    /**
     * A list has this item. For a list of nested values it may be a part of one: a map, or a record, of the fields that
     * one and the same item must have.
     */
    public static Filter contains(String path, Object item) {
        return new Filter(Kind.LIKE, path, List.of("%" + literally(item.toString()) + "%", item));
    }

    public static Filter containsIgnoreCase(String path, String text) {
        return of(Kind.LIKE_IGNORE_CASE, path, "%" + literally(text) + "%");
    }

    public static Filter startsWith(String path, String text) {
        return like(path, literally(text) + "%");
    }

    public static Filter endsWith(String path, String text) {
        return like(path, "%" + literally(text));
    }

    /** SQL's {@code LIKE}, with a backslash to escape a wildcard. */
    public static Filter like(String path, String pattern) {
        return of(Kind.LIKE, path, pattern);
    }

    /** There is a related row. */
    public static Filter has(String relation) {
        return has(relation, allOf());
    }

    /** One and the same related row passes the whole filter. */
    public static Filter has(String relation, Filter filter) {
        return of(Kind.HAS, relation, filter);
    }

    /**
     * A JPQL predicate on the alias {@code it}, with the parameters {@code ?1}, {@code ?2} and so on. The text is code:
     * pass users' input as parameters only.
     */
    public static Filter jpql(String predicate, @Nullable Object... parameters) {
        return new Filter(Kind.JPQL, predicate, Arrays.asList(parameters));
    }

    public static Filter allOf(Filter... filters) {
        return new Filter(Kind.AND, "", Arrays.asList((Object[]) filters));
    }

    public static Filter anyOf(Filter... filters) {
        return new Filter(Kind.OR, "", Arrays.asList((Object[]) filters));
    }

    public static Filter not(Filter filter) {
        return of(Kind.NOT, "", filter);
    }

    public Filter and(Filter other) {
        return join(Kind.AND, other);
    }

    public Filter or(Filter other) {
        return join(Kind.OR, other);
    }

    /** A chain stays flat, so that its length is not its depth. */
    private Filter join(Kind junction, Filter other) {
        List<@Nullable Object> operands = new ArrayList<>(kind == junction ? arguments : List.of(this));
        operands.add(other);
        return new Filter(junction, "", operands);
    }

    private static Filter of(Kind kind, String subject, @Nullable Object argument) {
        return new Filter(kind, subject, Collections.singletonList(argument));
    }

    private static String literally(String text) {
        return text.replace("\\", "\\\\").replace("%", "\\%").replace("_", "\\_");
    }
}
