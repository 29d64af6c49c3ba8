package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Literals;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns stored names into declared ones, each of them used once. */
final class DeclaredNames {

    private static final List<Map.Entry<Pattern, String>> SINGULARS = List.of(
            Map.entry(Pattern.compile("(.*[^aeiou])ies"), "$1y"),
            Map.entry(Pattern.compile("(.*(?:ss|x|zz|ch|sh|[^aeiou]us))es"), "$1"),
            Map.entry(Pattern.compile("(.*[^sui])s"), "$1"));

    /** A field may have such a name, but a predicate or a list of fields would take it for something else. */
    private static final Set<String> KEYWORDS = Set.of("true", "false", "null", "not", "deferrable");

    private final Set<String> taken = new HashSet<>();

    /** The name, with a number if it has been claimed before in any letter case. */
    String claim(String wanted) {
        String name = wanted;
        for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
            name = wanted + number;
        }
        return name;
    }

    boolean isTaken(String name) {
        return taken.contains(name.toLowerCase(Locale.ROOT));
    }

    /** {@code order_details} is {@code OrderDetail}. */
    static String schema(String table) {
        String name = capital(camel(table, "table"));
        for (Map.Entry<Pattern, String> rule : SINGULARS) {
            Matcher plural = rule.getKey().matcher(name);
            if (plural.matches()) {
                return plural.replaceFirst(rule.getValue());
            }
        }
        return name;
    }

    /** {@code unit_price}, {@code UnitPrice} and {@code Unit Price} are {@code unitPrice}. */
    static String field(String column) {
        String name = camel(column, "column");
        return KEYWORDS.contains(name) ? name + "Column" : name;
    }

    /** {@code task_status} is {@code TaskStatus}. */
    static String enumeration(String type) {
        return capital(camel(type, "enum"));
    }

    private static String camel(String stored, String prefix) {
        StringBuilder name = new StringBuilder();
        for (String word : Names.snakeCase(stored).split("[^\\p{L}\\p{Nd}]|[^\\x00-\\uFFFF]", -1)) {
            name.append(name.isEmpty() ? word : capital(word));
        }
        return Literals.isName(name.toString()) ? name.toString() : prefix + name;
    }

    static String capital(String word) {
        return word.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}
