package dev.rubric.internal.column;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Spells a PostgreSQL array from the text of its elements. */
public final class ArrayText {
    private ArrayText() {}

    public static <T> String of(List<T> items, Function<T, @Nullable String> text) {
        return of(items, ',', text);
    }

    static <T> String of(List<T> items, char delimiter, Function<T, @Nullable String> text) {
        StringBuilder array = new StringBuilder(16 * items.size() + 2).append('{');
        for (T each : items) {
            String item = text.apply(each);
            if (array.length() > 1) {
                array.append(delimiter);
            }
            array.append(item == null ? "NULL" : quoted(item));
        }
        return array.append('}').toString();
    }

    /**
     * An array of one. A cast of it runs the element type's input function, which refuses what a cast of the element
     * would cut, and it needs no delimiter, which differs by type.
     */
    public static String single(String text) {
        return "{" + quoted(text) + "}";
    }

    public static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
