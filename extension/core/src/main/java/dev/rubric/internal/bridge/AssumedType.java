package dev.rubric.internal.bridge;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.load.SchemaLoader;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a tool is told of a type that the application registers: {@code iban=string}, or {@code iban=string:com.acme.Iban}.
 *
 * @param javaClass where none is named {@code Object}, since the application's records do not give the base type
 */
public record AssumedType(String name, String base, String javaClass) {
    private static final Pattern SPELLING = Pattern.compile("([^\\s=:]+)\\s*=\\s*(\\w+)(?:\\s*:\\s*(\\S+))?");
    private static final Pattern UNKNOWN = Pattern.compile("unknown type `([^`]+)`");

    public static AssumedType parse(String text) {
        Matcher parts = SPELLING.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "`" + text + "` does not describe a type; write its name and its base type,"
                            + " as in iban=string, or with its Java class, as in iban=string:com.acme.Iban");
        }
        return new AssumedType(
                parts.group(1), parts.group(2), requireNonNullElse(parts.group(3), Object.class.getName()));
    }

    public void addTo(Schemas.Builder builder) {
        ((SchemaLoader) builder).assumingType(name, base);
    }

    /** A line to follow the mistakes if one is an unknown type, else nothing. {@code option} gives the tool's option for those types. */
    public static String advice(DeclarationException mistakes, Function<String, String> option) {
        List<String> names = mistakes.mistakes().stream()
                .map(mistake -> UNKNOWN.matcher(mistake.problem()))
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .distinct()
                .toList();
        return names.isEmpty()
                ? ""
                : "\nIf your application registers the type " + String.join(" and ", names)
                        + " in Java, name its base type, as in "
                        + option.apply(
                                names.stream().map(name -> name + "=string").collect(Collectors.joining(",")));
    }
}
