package dev.rubric.liquibase.internal.catalog;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One element of an index, declared or printed, taken apart.
 *
 * @param collation its name, with no schema; so too {@code operatorClass}
 * @param parameters those of the operator class, with no spaces or quotes
 */
public record IndexElement(
        String expression,
        @Nullable String collation,
        @Nullable String operatorClass,
        String parameters,
        boolean descending,
        boolean nullsFirst) {

    /** A column, a call or anything in brackets comes first. */
    private static final Pattern HEAD =
            Pattern.compile("(?:" + SqlWords.NAME + "(?:\\." + SqlWords.NAME + ")?\\s*)?(?=\\()|" + SqlWords.NAME);

    private static final String QUALIFIED = "(?:" + SqlWords.NAME + "\\.)?(" + SqlWords.NAME + ")";
    private static final Pattern COLLATE = Pattern.compile("(?i)\\bCOLLATE\\s*" + QUALIFIED);
    private static final Pattern COLLATED = Pattern.compile("(?s)(.+?)\\s*" + COLLATE.pattern());
    private static final Pattern OPTIONS =
            Pattern.compile("(?is)\\s*(?:" + COLLATE.pattern() + ")?\\s*" + "(?:(?!(?:ASC|DESC|NULLS)\\b)" + QUALIFIED
                    + "\\s*(\\(.*\\))?)?\\s*(ASC|DESC)?\\s*(?:NULLS\\s+(FIRST|LAST))?");

    public static IndexElement parse(String sql) {
        int end = headEnd(sql);
        Matcher options = OPTIONS.matcher(sql.substring(end));
        if (!options.matches()) {
            return new IndexElement(sql, null, null, "", false, false);
        }
        String expression = SqlWords.unbracketed(sql.substring(0, end).strip());
        String collation = options.group(1);
        // PostgreSQL takes a collation on the whole expression for the element's.
        Matcher collated = COLLATED.matcher(expression);
        if (collation == null && collated.matches() && headEnd(collated.group(1)) == collated.end(1)) {
            expression = SqlWords.unbracketed(collated.group(1));
            collation = collated.group(2);
        }
        boolean descending = "DESC".equalsIgnoreCase(options.group(4));
        return new IndexElement(
                expression,
                collation == null ? null : SqlWords.name(collation),
                options.group(2) == null ? null : SqlWords.name(options.group(2)),
                Objects.toString(options.group(3), "").replaceAll("[\\s']", "").toLowerCase(Locale.ROOT),
                descending,
                options.group(5) == null ? descending : options.group(5).equalsIgnoreCase("FIRST"));
    }

    private static int headEnd(String sql) {
        Matcher head = HEAD.matcher(sql);
        if (!head.lookingAt()) {
            return sql.length();
        }
        return sql.startsWith("(", head.end()) ? SqlWords.bracketEnd(sql) : head.end();
    }

    /** Whether a declared element is ordered and compared as this one of a live index. */
    boolean hasOptionsOf(IndexShape shape, int place) {
        IndexElement held = parse(shape.elements().get(place));
        return (collation == null
                        ? held.collation == null
                        : collation.equals(shape.collations().get(place)))
                && (operatorClass == null
                        ? held.operatorClass == null
                        : operatorClass.equals(shape.classes().get(place)))
                && parameters.equals(held.parameters)
                && descending == held.descending
                && nullsFirst == held.nullsFirst
                && innerCollations().equals(held.innerCollations());
    }

    /** The planner leaves these out when it prints an expression. */
    private List<String> innerCollations() {
        return COLLATE.matcher(expression)
                .results()
                .map(found -> SqlWords.name(found.group(1)))
                .toList();
    }

    /** An operator class is a name too, and stays as it is. */
    static String renamed(String element, Collection<String> columns, UnaryOperator<String> newName) {
        int end = headEnd(element);
        return SqlWords.renamed(element.substring(0, end), columns, newName) + element.substring(end);
    }
}
