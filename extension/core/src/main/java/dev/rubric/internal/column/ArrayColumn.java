package dev.rubric.internal.column;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.SpecialValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An array, whose values are lists. One that a list cannot say is special as a whole: it has several dimensions, does
 * not count from 1, or holds a special value.
 */
public final class ArrayColumn extends ColumnType {
    private final ColumnType element;
    private final char delimiter;
    private final Pattern flat;

    ArrayColumn(SqlType declared, ColumnType element) {
        super(declared);
        this.element = element;
        this.delimiter = element.declared().name().equals("box") ? ';' : ',';
        String item =
                "(?:\"(?:[^\"\\\\]++|\\\\.)*+\"|NULL(?=[},;])|(?!(?i:null)[},;])[^\\s\"\\\\{}" + delimiter + "]++)";
        this.flat = Pattern.compile("(?s)\\{(?:" + item + "(?:" + delimiter + item + ")*+)?}");
    }

    public ColumnType element() {
        return element;
    }

    @Override
    String ordinaryText(Object value) {
        return join((List<?>) value, element::text);
    }

    private String join(List<?> items, Function<Object, String> spelling) {
        return ArrayText.of(items, delimiter, item -> item == null ? null : spelling.apply(item));
    }

    @Override
    public Object parse(String text) {
        List<@Nullable String> parts = split(text);
        if (parts == null) {
            return new SpecialValue(text, null);
        }
        List<@Nullable Object> items = new ArrayList<>(parts.size());
        parts.forEach(part -> items.add(part == null ? null : element.parse(part)));
        return items.stream().anyMatch(SpecialValue.class::isInstance)
                ? new SpecialValue(ordinaryText(items), null)
                : new FrozenList(items.toArray());
    }

    /** The elements' text, from input that is spelled exactly as the server prints a flat array; else null. */
    public @Nullable List<@Nullable String> elementsOf(String input) {
        return flat.matcher(input).matches() ? split(input) : null;
    }

    /** The elements' text; null for an array that is not flat. */
    private @Nullable List<@Nullable String> split(String text) {
        if (!text.startsWith("{") || text.startsWith("{{")) {
            return null;
        }
        List<@Nullable String> parts = new ArrayList<>();
        int end = text.length() - 1;
        for (int at = 1; at < end; at++) {
            StringBuilder part = new StringBuilder();
            boolean quoted = text.charAt(at) == '"';
            at += quoted ? 1 : 0;
            for (; at < end && text.charAt(at) != (quoted ? '"' : delimiter); at++) {
                part.append(text.charAt(text.charAt(at) == '\\' ? ++at : at));
            }
            at += quoted ? 1 : 0;
            parts.add(!quoted && "NULL".contentEquals(part) ? null : part.toString());
        }
        return parts;
    }

    /** An export gives an ordinary array as a list, so any array's text is special. The server judges it. */
    @Override
    public @Nullable SpecialValue special(String text) {
        return (text.startsWith("{") || text.matches("(?s)(\\[-?\\d+:-?\\d+]){1,6}=\\{.*")) && text.endsWith("}")
                ? new SpecialValue(text, null)
                : null;
    }

    @Override
    public String comparable(String expression) {
        boolean plain = element.comparable(expression).equals(expression);
        return plain ? expression : "(" + expression + ")::text";
    }

    @Override
    boolean alike(Object left, Object right) {
        return left instanceof List<?> these
                && right instanceof List<?> those
                && these.size() == those.size()
                && IntStream.range(0, these.size()).allMatch(i -> element.same(these.get(i), those.get(i)));
    }

    @Override
    String ordinaryIdentity(Object value) {
        return join((List<?>) value, element::identity);
    }

    @Override
    public boolean isJudgedByDatabase() {
        return element.isJudgedByDatabase();
    }
}
