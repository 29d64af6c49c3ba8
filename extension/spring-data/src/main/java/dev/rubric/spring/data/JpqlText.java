package dev.rubric.spring.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/** The text of a {@link Query}, and where its clauses are. Hibernate parses it; this only has to find them. */
final class JpqlText {
    /** The alias of an entity that the text gives none. */
    static final String UNNAMED = "rubricRow";

    private static final int FLAGS = Pattern.CASE_INSENSITIVE | Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS;
    private static final String KEYWORDS = "(?:where|join|left|right|inner|full|cross|group|order|limit|union)\\b";
    private static final Pattern NOISE = Pattern.compile(
            "'[^']*+'|\"[^\"]*+\"|`[^`]*+`|(/\\*.*?\\*/)|\\bdistinct\\s*\\(\\s*([\\w.]+)\\s*\\)", FLAGS);
    private static final Pattern WRITE = Pattern.compile("(?:update|delete|insert)\\s", FLAGS);
    private static final Pattern SELECT = Pattern.compile(
            "(?:select\\s+(?:distinct\\s+)?(?<items>.*?)\\s+)?from\\s+(?<root>\\w+|`[^`]*`)(?:\\s+(?:as\\s+)?(?!"
                    + KEYWORDS + ")(?<alias>\\w+))?",
            FLAGS);
    private static final Pattern ORDER = Pattern.compile("(?<![\\w.:])order\\s+by\\s", FLAGS);
    private static final Pattern LIMIT = Pattern.compile("(?<![\\w.:])limit\\s+(\\d{1,9})$", FLAGS);
    private static final Pattern FETCH = Pattern.compile("\\bjoin\\s+fetch\\b", FLAGS);
    /** The end of a plain path, or an alias. Any other expression has no name. */
    private static final Pattern LAST_NAME = Pattern.compile("(?:^(?:[\\w`]+\\.)*|[\\w)'`]\\s+|\\))`?(\\w+)`?$", FLAGS);

    private final String text;
    /** The text with all that is quoted or in brackets blanked, so that only its own clauses are found. */
    private final String outline;

    private final Matcher select;
    private final boolean isSelect;

    JpqlText(String jpql) {
        this.text = plain(jpql).strip();
        this.outline = outlineOf(text);
        this.select = SELECT.matcher(outline);
        this.isSelect = select.lookingAt();
        Assert.hasText(text, "The @Query is empty");
        Assert.isTrue(
                !FETCH.matcher(outline).find(),
                "Records are not loaded by `join fetch`; remove it, and name the relation in @Includes");
    }

    /** Without comments, and with {@code distinct(a.name)} as {@code distinct a.name}. What is quoted stays. */
    private static String plain(String jpql) {
        return NOISE.matcher(jpql)
                .replaceAll(part -> part.group(1) != null ? " " : part.group(2) != null ? "distinct $2 " : "$0");
    }

    private static String outlineOf(String text) {
        char[] outline = text.toCharArray();
        int depth = 0;
        char quote = 0;
        for (int i = 0; i < outline.length; i++) {
            char next = outline[i];
            if (quote != 0) {
                quote = next == quote ? 0 : quote;
                outline[i] = '#';
            } else if (next == '\'' || next == '"') {
                quote = next;
                outline[i] = '#';
            } else {
                depth -= next == ')' ? 1 : 0;
                outline[i] = depth > 0 ? '#' : next;
                depth += next == '(' ? 1 : 0;
            }
        }
        return new String(outline);
    }

    String whole() {
        return text;
    }

    boolean writes() {
        return WRITE.matcher(outline).lookingAt();
    }

    /** Otherwise it is a condition on {@code it}. */
    boolean isSelect() {
        return isSelect;
    }

    /** Whether it gives whole rows of one schema, rather than values. */
    boolean selectsRecords() {
        String items = isSelect ? select.group("items") : null;
        return items == null
                || (items.matches("(?U)\\w+")
                        && Pattern.compile("(?:\\bfrom|\\bjoin|,)\\s*+[\\w.`]+\\s+(?:as\\s+)?" + items + "\\b", FLAGS)
                                .matcher(outline)
                                .find());
    }

    /** The alias of the rows that it selects. */
    String alias() {
        if (!isSelect) {
            return "it";
        }
        return Objects.requireNonNullElse(
                select.group("items"), Objects.requireNonNullElse(select.group("alias"), UNNAMED));
    }

    /** The entity that a select starts from. */
    String root() {
        return select.group("root").replace("`", "");
    }

    boolean selectsRoot() {
        return select.group("items") == null || select.group("items").equals(select.group("alias"));
    }

    /** The rows that it selects as a condition on {@code it}, to which a store can add its scope, a sort and paging. */
    String condition() {
        Matcher order = ORDER.matcher(outline);
        String body = text.substring(0, order.find() ? order.start() : limitStart());
        if (!isSelect) {
            return body.isBlank() ? "1 = 1" : body;
        } else if (select.group("items") != null) {
            return "it in (" + body + ")";
        }
        String named = select.group("alias") == null ? " " + alias() : "";
        return "it in (select " + alias() + " " + body.substring(0, select.end()) + named + body.substring(select.end())
                + ")";
    }

    List<String> orderTerms() {
        Matcher order = ORDER.matcher(outline);
        return order.find() ? split(/* start= */ order.end(), /* end= */ limitStart()) : List.of();
    }

    int top() {
        Matcher limit = LIMIT.matcher(outline);
        return limit.find() ? Integer.parseInt(limit.group(1)) : RowChoice.ALL;
    }

    private int limitStart() {
        Matcher limit = LIMIT.matcher(outline);
        return limit.find() ? limit.start() : text.length();
    }

    /** The items that a select of values lists. */
    List<String> items() {
        return split(select.start("items"), select.end("items"));
    }

    /** The alias or the attribute name of each item that has one. */
    List<String> columnNames() {
        return items().stream()
                .map(LAST_NAME::matcher)
                .filter(Matcher::find)
                .map(name -> name.group(1))
                .toList();
    }

    private List<String> split(int start, int end) {
        List<String> parts = new ArrayList<>();
        int from = start;
        for (int i = start; i <= end; i++) {
            if (i == end || outline.charAt(i) == ',') {
                parts.add(text.substring(from, i).strip());
                from = i + 1;
            }
        }
        return parts;
    }
}
