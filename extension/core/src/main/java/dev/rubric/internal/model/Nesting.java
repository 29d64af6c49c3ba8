package dev.rubric.internal.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Which schemas hold which. */
public final class Nesting {
    private Nesting() {}

    /** The schema that a value is, or is a list of. */
    public static Optional<String> nestedIn(ValueModel value) {
        if (value.type() instanceof Type.ListOf list) {
            return nestedIn(list.item());
        }
        return value.type() instanceof Type.Nested nested ? Optional.of(nested.schema()) : Optional.empty();
    }

    /** Every schema that a value of this one can hold, at any depth; itself only if it holds itself. */
    public static Set<String> reachable(SchemaModel root, Function<String, SchemaModel> lookUp) {
        Set<String> found = new LinkedHashSet<>();
        Deque<SchemaModel> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            SchemaModel schema = pending.poll();
            SchemaModel.Union union = schema.union();
            Stream<String> held = union != null
                    ? union.variants().values().stream()
                    : schema.fields().stream().flatMap(field -> nestedIn(field.value()).stream());
            held.filter(found::add).map(lookUp).forEach(pending::add);
        }
        return found;
    }
}
