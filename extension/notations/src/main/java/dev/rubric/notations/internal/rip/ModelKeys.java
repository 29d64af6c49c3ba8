package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Struct;
import dev.rubric.notations.internal.text.SyntaxNodes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Gives each model the key {@code id: int}, unless it declares an {@code id} or takes one from a mixin. */
final class ModelKeys {
    private ModelKeys() {}

    static List<Syntax.Item> addTo(List<Syntax.Item> items) {
        Set<String> keyed = keyed(items);
        return items.stream()
                .map(item -> item instanceof Struct model
                                && model.kind() == Syntax.Kind.SCHEMA
                                && !keyed.contains(model.name().text())
                        ? withKey(model)
                        : item)
                .toList();
    }

    private static Set<String> keyed(List<Syntax.Item> items) {
        Map<String, List<String>> includers = new HashMap<>();
        Deque<String> pending = new ArrayDeque<>();
        for (Syntax.Item item : items) {
            if (item instanceof Struct struct) {
                for (Syntax.Member member : struct.members()) {
                    if (member instanceof Syntax.Field field
                            && field.name().text().equals("id")) {
                        pending.add(struct.name().text());
                    } else if (member instanceof Syntax.Directive directive
                            && directive.call().name().text().equals("include")
                            && directive.call().arguments().get(0).value() instanceof Syntax.Call mixin) {
                        includers
                                .computeIfAbsent(mixin.name().text(), name -> new ArrayList<>())
                                .add(struct.name().text());
                    }
                }
            }
        }
        Set<String> keyed = new HashSet<>();
        while (!pending.isEmpty()) {
            String name = pending.remove();
            if (keyed.add(name)) {
                pending.addAll(includers.getOrDefault(name, List.of()));
            }
        }
        return keyed;
    }

    private static Syntax.Item withKey(Struct model) {
        Syntax.Member key = SyntaxNodes.generatedKey(model.name().at());
        return new Struct(
                model.kind(),
                model.name(),
                Stream.concat(Stream.of(key), model.members().stream()).toList());
    }
}
