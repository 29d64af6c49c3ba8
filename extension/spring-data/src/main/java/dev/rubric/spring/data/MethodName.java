package dev.rubric.spring.data;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/**
 * A derived method's name, split at {@code By}.
 *
 * @param top the most rows, or {@link RowChoice#ALL}
 * @param criteria what follows {@code By}
 */
record MethodName(Action action, boolean distinct, int top, String criteria) {
    enum Action {
        FIND,
        COUNT,
        EXISTS,
        DELETE
    }

    private static final Pattern NAME = Pattern.compile(
            "(find|read|get|query|search|stream|count|exists|delete|remove)(\\p{Lu}.*?)??By(?!\\p{Ll})(.*)");
    /** Without a number it counts only at the start, since {@code findByTheFirstDay} is no limit. */
    private static final Pattern TOP =
            Pattern.compile("^(?:Distinct)?(?:First|Top)(?![\\p{Ll}\\d])|(?:First|Top)(\\d+)");

    static MethodName parse(String name) {
        Matcher parts = NAME.matcher(name.equals("findAll") ? "findAllBy" : name);
        if (!parts.matches()) {
            throw new IllegalArgumentException("No query can be derived from this name. Start it with findBy, countBy,"
                    + " existsBy or deleteBy, give it a @Query, or make it a default method");
        }
        Action action = switch (parts.group(1)) {
            case "count" -> Action.COUNT;
            case "exists" -> Action.EXISTS;
            case "delete", "remove" -> Action.DELETE;
            default -> Action.FIND;
        };
        String subject = Objects.requireNonNullElse(parts.group(2), "");
        return new MethodName(action, subject.contains("Distinct"), topOf(subject), parts.group(3));
    }

    private static int topOf(String subject) {
        Matcher top = TOP.matcher(subject);
        if (!top.find()) {
            return RowChoice.ALL;
        } else if (top.group(1) == null) {
            return 1;
        }
        Assert.isTrue(top.group(1).matches("0*[1-9]\\d{0,8}"), "Top and First take a number from 1 to 999999999");
        return Integer.parseInt(top.group(1));
    }
}
