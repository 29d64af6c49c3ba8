package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows paths such as {@code lines[2].price}. */
final class Paths {
    private Paths() {}

    static boolean isPath(String text) {
        return text.indexOf('.') >= 0 || text.indexOf('[') >= 0;
    }

    /** The names and indexes, in order. */
    static List<String> steps(String path) {
        return Stream.of(path.split("[.\\[\\]]"))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    static @Nullable Object read(SchemaRecord record, String path) {
        List<String> steps = steps(path);
        Object value = steps.isEmpty() ? null : record;
        for (String step : steps) {
            if (value instanceof Map<?, ?> map) {
                value = map.get(step);
            } else if (value instanceof List<?> list && isIndex(step) && Integer.parseInt(step) < list.size()) {
                value = list.get(Integer.parseInt(step));
            } else {
                return null;
            }
        }
        return value;
    }

    static boolean isIndex(String step) {
        return step.matches("\\d{1,9}");
    }
}
