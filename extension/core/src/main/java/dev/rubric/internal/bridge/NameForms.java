package dev.rubric.internal.bridge;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Spelling;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;

/** The other forms of a declared name, and the name that a misspelled one was meant to be. */
public final class NameForms {
    private NameForms() {}

    public static String snakeCase(String name) {
        return Names.snakeCase(name);
    }

    public static String titleCase(String name) {
        return Names.titleCase(name);
    }

    /** The name itself where it fits an identifier, else its start and a hash of the whole. */
    public static String fit(String name) {
        return Names.fit(name);
    }

    /** The item of exactly this name, else the one whose name this is in snake_case. */
    public static <T> Optional<T> find(String name, Collection<T> items, Function<T, String> nameOf) {
        return Names.find(name, items, nameOf);
    }

    public static Optional<String> nearest(String name, Collection<String> known) {
        return Spelling.nearest(name, known);
    }

    /** The end of a message about an unknown name: the nearest known one, or a list of them. */
    public static String suggest(String name, Collection<String> known) {
        return Spelling.suggest(name, known);
    }
}
