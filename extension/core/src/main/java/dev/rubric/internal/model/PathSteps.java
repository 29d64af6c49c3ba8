package dev.rubric.internal.model;

import java.util.List;
import java.util.stream.Stream;

/** The syntax of paths such as {@code lines[2].price}. */
public final class PathSteps {
    private PathSteps() {}

    public static boolean isPath(String text) {
        return text.indexOf('.') >= 0 || text.indexOf('[') >= 0;
    }

    /** The names and indexes, in order. */
    public static List<String> steps(String path) {
        return Stream.of(path.split("[.\\[\\]]"))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    public static boolean isIndex(String step) {
        return step.matches("\\d{1,9}");
    }
}
