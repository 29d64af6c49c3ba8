package dev.rubric.spring.data;

import dev.rubric.jpa.Filter;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.store.JpqlChecks;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.data.domain.Sort;
import org.springframework.util.Assert;

/** Runs a {@link Query} of whole records as a filter of their store, so that the default scope holds as elsewhere. */
final class JpqlChoice {
    private static final Pattern TERM = Pattern.compile(
            "(?:lower\\(\\s*(?<lowered>[\\w.]+)\\s*\\)|(?<path>[\\w.]+))(?:\\s+(?<direction>asc|desc))?"
                    + "(?:\\s+nulls\\s+(?<nulls>first|last))?",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);

    private JpqlChoice() {}

    static RowChoice of(RepositoryMethod method, JpqlText text, TypedTable table, Records records) {
        String schema = table.schema().name();
        List<Sort.Order> order = text.orderTerms().stream()
                .map(term -> orderOf(term, text.alias()))
                .toList();
        if (text.isSelect() && text.selectsRoot()) {
            Assert.isTrue(
                    text.root().equals(schema),
                    () -> "The @Query selects " + text.root() + ", but the method returns records of " + schema);
        } else if (text.isSelect()) {
            ValueFinder.requireUnscoped(text.root(), records);
        }
        JpqlParameters parameters = new JpqlParameters(method, text.condition());
        JpqlChecks.parseCondition(records, schema, parameters.sample());
        return new RowChoice(
                values -> {
                    JpqlParameters.Bound bound = parameters.bind(values, "?");
                    return Filter.jpql(bound.text(), bound.values().toArray());
                },
                order,
                text.top());
    }

    private static Sort.Order orderOf(String term, String alias) {
        Matcher words = TERM.matcher(term.replace("`", ""));
        Assert.isTrue(
                words.matches(),
                () -> "Records cannot be sorted by `" + term + "`. Order by " + alias + ".field or lower(" + alias
                        + ".field), and limit the rows with `limit` and a number, or with a Limit or Pageable parameter");
        String path = Objects.requireNonNullElse(words.group("lowered"), words.group("path"));
        Assert.isTrue(
                path.startsWith(alias + ".") || !path.contains(".") || alias.equals(JpqlText.UNNAMED),
                () -> "Records cannot be sorted by `" + term + "`. Start the path at " + alias + ", as in " + alias
                        + ".relation.field");
        Sort.Order order = new Sort.Order(
                "desc".equalsIgnoreCase(words.group("direction")) ? Sort.Direction.DESC : Sort.Direction.ASC,
                path.startsWith(alias + ".") ? path.substring(alias.length() + 1) : path);
        if (words.group("nulls") != null) {
            order = words.group("nulls").equalsIgnoreCase("first") ? order.nullsFirst() : order.nullsLast();
        }
        return words.group("lowered") == null ? order : order.ignoreCase();
    }
}
