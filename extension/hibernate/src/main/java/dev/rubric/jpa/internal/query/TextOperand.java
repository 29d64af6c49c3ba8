package dev.rubric.jpa.internal.query;

/**
 * A filter's value that is compared with a field's text, for the keywords of a repository and for a keyset.
 *
 * @param ignoreCase compares in lower case, so that the index of an {@code ignoreCase} key can serve
 * @param regex makes equality a search for this regular expression of the database
 */
public record TextOperand(String text, boolean ignoreCase, boolean regex) {
    public static TextOperand caseless(String text) {
        return new TextOperand(text, true, false);
    }

    String predicate(HqlBuilder hql, String field, String operator) {
        String value = hql.parameter(text);
        if (regex) {
            return (ignoreCase ? SqlFunction.MATCHES_ANY_CASE : SqlFunction.MATCHES).of(field, value);
        }
        return ignoreCase ? "lower(" + field + ")" + operator + "lower(" + value + ")" : field + operator + value;
    }
}
