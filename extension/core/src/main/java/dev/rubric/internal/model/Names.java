package dev.rubric.internal.model;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;

/** The rules that turn declared names into stored ones. They are permanent: databases hold their results. */
public final class Names {
    /** PostgreSQL cuts a longer identifier silently. */
    public static final int MAX_BYTES = 63;

    private static final int HASH_CHARS = 8;

    private Names() {}

    public static String column(String field) {
        return fit(snakeCase(field));
    }

    public static String historyTable(String table) {
        return fit(table + "_history");
    }

    public static String table(String schema) {
        return fit(plural(snakeCase(schema)));
    }

    /** {@code httpURLPath} is {@code http_url_path}; {@code line2} stays. */
    public static String snakeCase(String name) {
        StringBuilder snake = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            if (startsWord(name, i)) {
                snake.append('_');
            }
            snake.append(Character.toLowerCase(name.charAt(i)));
        }
        return snake.toString();
    }

    /** {@code firstName} and {@code first_name} are {@code First Name}. */
    public static String titleCase(String name) {
        StringBuilder title = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c != '_') {
                boolean first = i == 0 || name.charAt(i - 1) == '_' || startsWord(name, i);
                title.append(first && !title.isEmpty() ? " " : "").append(first ? Character.toUpperCase(c) : c);
            }
        }
        return title.isEmpty() ? name : title.toString();
    }

    private static boolean startsWord(String name, int i) {
        if (i == 0 || !Character.isUpperCase(name.charAt(i)) || name.charAt(i - 1) == '_') {
            return false;
        }
        return !Character.isUpperCase(name.charAt(i - 1))
                || (i + 1 < name.length() && Character.isLowerCase(name.charAt(i + 1)));
    }

    public static String plural(String word) {
        if (word.matches(".*(s|x|z|ch|sh)")) {
            return word + "es";
        }
        return word.matches(".*[a-z&&[^aeiou]]y") ? word.substring(0, word.length() - 1) + "ies" : word + "s";
    }

    /** The name itself where it fits an identifier, else its start and a hash of the whole. */
    public static String fit(String name) {
        return byteLength(name) <= MAX_BYTES ? name : withHash(name, name);
    }

    /** As much of the name as fits before a hash of the content. */
    public static String withHash(String name, String content) {
        int end = Math.min(name.length(), MAX_BYTES);
        while (byteLength(name.substring(0, end)) > MAX_BYTES - HASH_CHARS - 1
                || (end > 0 && Character.isHighSurrogate(name.charAt(end - 1)))) {
            end--;
        }
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(content.getBytes(StandardCharsets.UTF_8));
            return name.substring(0, end) + "_" + HexFormat.of().formatHex(digest, 0, HASH_CHARS / 2);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    public static int byteLength(String name) {
        return name.getBytes(StandardCharsets.UTF_8).length;
    }

    /** The item of exactly this name, else the one whose name this is in snake_case. */
    public static <T> Optional<T> find(String name, Collection<T> items, Function<T, String> nameOf) {
        return items.stream()
                .filter(item -> nameOf.apply(item).equals(name))
                .findFirst()
                .or(() -> items.stream()
                        .filter(item -> snakeCase(nameOf.apply(item)).equals(name))
                        .findFirst());
    }
}
