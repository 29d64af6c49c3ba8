package dev.rubric.spring.data;

import dev.rubric.TypedRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;

/** Ties the named and the numbered parameters of some JPQL to a method's parameters. */
final class JpqlParameters {
    private static final Pattern TOKEN = Pattern.compile(
            "'[^']*+'|\"[^\"]*+\"|`[^`]*+`|(?<expression>[#$]\\{)"
                    + "|(?<before>%?)(?<![:\\w])(?::(?<name>\\w+)|\\?(?!#)(?<number>\\d{0,6}))(?<after>%?)"
                    + "(?<test>\\s+is\\s+(?<not>not\\s+)?null\\b)?",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
    private static final Pattern CAST = Pattern.compile("\\bcast\\s*\\(\\s*$", Pattern.CASE_INSENSITIVE);
    private static final Pattern OPERATOR = Pattern.compile("[-+*/%|]\\s*$");

    private final RepositoryMethod method;
    private final String text;
    private final List<ResolvableType> types;
    private final List<String> names = new ArrayList<>();

    /** Statement text, and the value of each of its placeholders in order. */
    record Bound(String text, List<@Nullable Object> values) {}

    JpqlParameters(RepositoryMethod method, String text) {
        this.method = method;
        this.text = text;
        this.types = method.valueTypes();
        method.getParameters()
                .getBindableParameters()
                .forEach(parameter -> names.add(parameter.getName().orElse("")));
        Set<Integer> used = new HashSet<>();
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            Assert.isNull(
                    token.group("expression"),
                    "A @Query cannot hold a SpEL expression or a property; pass the value as a parameter");
            if (token.group("before") != null) {
                used.add(indexOf(token));
            }
        }
        for (int i = 0; i < types.size(); i++) {
            String parameter = names.get(i).isEmpty() ? "?" + (i + 1) : "`" + names.get(i) + "`";
            ResolvableType type = types.get(i);
            Assert.isTrue(used.contains(i), "The @Query does not use the parameter " + parameter + " in a condition");
            Assert.isTrue(
                    Stream.of(type, type.asCollection().getGeneric(0), type.getComponentType())
                            .noneMatch(part -> TypedRecord.class.isAssignableFrom(part.toClass())),
                    "JPQL cannot compare with a typed class, as the parameter " + parameter + " is; pass its key");
        }
    }

    private int indexOf(Matcher token) {
        String name = token.group("name");
        int index = name != null ? names.indexOf(name) : Integer.parseInt("0" + token.group("number")) - 1;
        if (index < 0 || index >= types.size()) {
            throw new IllegalArgumentException(
                    "The @Query uses " + (name != null ? ":" + name : "?" + token.group("number"))
                            + ", but " + method.getName()
                            + " has no such parameter. Number them from ?1, name them with @Param,"
                            + " or compile with -parameters");
        }
        return index;
    }

    /** The text with placeholders, for Hibernate to check. */
    String sample() {
        return bind(Collections.nCopies(types.size(), null), ":p").text();
    }

    /** Each placeholder is the prefix and a number, from 1. */
    Bound bind(List<@Nullable Object> given, String prefix) {
        List<@Nullable Object> values = new ArrayList<>();
        StringBuilder bound = new StringBuilder();
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            if (token.group("before") == null) {
                continue;
            }
            int index = indexOf(token);
            Object value = given.get(index);
            String before = token.group("before");
            String after = token.group("after");
            String replacement;
            String earlier = text.substring(0, token.start());
            if (value == null && CAST.matcher(earlier).find()) {
                // Hibernate would bind it as bytes, which PostgreSQL cannot cast.
                replacement = "null";
            } else if (token.group("test") != null
                    && before.isEmpty()
                    && !OPERATOR.matcher(earlier).find()) {
                // PostgreSQL cannot tell the type of a parameter that is only tested for null.
                replacement = (value == null) == (token.group("not") == null) ? "1 = 1" : "1 = 0";
            } else if (types.get(index).toClass().equals(String.class) && token.group("test") == null) {
                values.add(value == null ? null : before + value + after);
                replacement = prefix + values.size();
            } else {
                values.add(value == null ? null : JavaValues.stored(value));
                replacement =
                        before + prefix + values.size() + after + Objects.requireNonNullElse(token.group("test"), "");
            }
            token.appendReplacement(bound, Matcher.quoteReplacement(replacement));
        }
        return new Bound(token.appendTail(bound).toString(), values);
    }
}
