package dev.rubric.files.internal.cell;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cell's number format, such as {@code 00000}, {@code [h]:mm} or {@code #,##0.00;(#,##0.00)}. */
public final class SheetFormat {
    /** Four times what Excel allows. */
    private static final int LONGEST = 1024;

    private static final Pattern TOKEN =
            Pattern.compile("(?is)\"(?<quoted>[^\"]*)\"|\\\\(?<escaped>.)|[_*].|\\[\\$(?<currency>[^]-]*)[^]]*]"
                    + "|\\[(?<test>[<>=]{1,2}) *(?<bound>-?\\d+(?:\\.\\d+)?)]|(?<elapsed>\\[[hms]+])|\\[[^]]*]"
                    + "|(?<general>general|standard)|(?<exponent>e[-+])|(?<code>[0#?@.,%/ymdhs])|(?<other>.)");

    public static final SheetFormat GENERAL = new SheetFormat("General");

    private final List<FormatSection> sections = new ArrayList<>();
    private final List<@Nullable DoublePredicate> conditions = new ArrayList<>();

    public SheetFormat(String code) {
        StringBuilder codes = new StringBuilder();
        StringBuilder literal = new StringBuilder();
        List<String> literals = new ArrayList<>();
        DoublePredicate condition = null;
        Matcher token = TOKEN.matcher((code.isEmpty() || code.length() > LONGEST ? "General" : code) + ";");
        while (token.find()) {
            String next = code(token);
            boolean ends = token.group().equals(";");
            if (next != null || ends) {
                literals.add(literal.toString());
                literal.setLength(0);
            }
            if (next != null) {
                codes.append(next);
            } else if (ends) {
                // A section for text says nothing of numbers.
                if (sections.isEmpty() || token.end() <= code.length() || !code.contains("@")) {
                    sections.add(new FormatSection(codes.toString(), List.copyOf(literals)));
                    conditions.add(condition);
                }
                codes.setLength(0);
                literals.clear();
                condition = null;
            } else if (token.group("test") != null) {
                condition = condition(token.group("test"), Double.parseDouble(token.group("bound")));
            } else {
                literal.append(literal(token));
            }
        }
        if (sections.isEmpty()) {
            sections.add(new FormatSection("@", List.of("", "")));
            conditions.add(null);
        }
    }

    private static @Nullable String code(Matcher token) {
        if (token.group("elapsed") != null) {
            return String.valueOf(FormatSection.ELAPSED);
        } else if (token.group("general") != null) {
            return String.valueOf(FormatSection.GENERAL);
        }
        return token.group("exponent") != null ? String.valueOf(FormatSection.EXPONENT) : token.group("code");
    }

    private static String literal(Matcher token) {
        for (String group : List.of("quoted", "escaped", "currency", "other")) {
            if (token.group(group) != null) {
                return token.group(group);
            }
        }
        return "";
    }

    private static DoublePredicate condition(String test, double bound) {
        return value -> test.contains(value < bound ? "<" : value > bound ? ">" : "=");
    }

    /** The section for positive numbers, which says whether the cell is a date or a time. */
    FormatSection first() {
        return sections.get(0);
    }

    FormatSection section(BigDecimal value) {
        int last = Math.min(2, sections.size() - 1);
        if (conditions.get(0) == null) {
            return sections.get(value.signum() < 0 ? Math.min(1, last) : value.signum() == 0 && last == 2 ? 2 : 0);
        }
        for (int i = 0; i < last; i++) {
            DoublePredicate condition = conditions.get(i);
            if (condition == null ? value.signum() < 0 : condition.test(value.doubleValue())) {
                return sections.get(i);
            }
        }
        return sections.get(last);
    }

    String show(BigDecimal value) {
        FormatSection section = section(value);
        return section.show(value, !section.equals(first()));
    }

    public boolean isTemporal() {
        return first().date || first().time;
    }

    public boolean showsDate() {
        return first().date;
    }

    public boolean isElapsed() {
        return first().elapsed;
    }
}
