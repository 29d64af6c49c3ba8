package dev.rubric.notations.internal.struct;

import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Struct;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The struct notation allows no cycle at all, not even through a list or an optional field. */
final class StructCycles {
    private static final int MOST_SHOWN = 12;

    private final Map<String, Struct> structs = new HashMap<>();
    private final Set<String> visited = new HashSet<>();
    private final Set<Syntax.Member> closing = new HashSet<>();
    private final Mistakes mistakes;

    private record Visit(String struct, Iterator<Syntax.Member> fields) {}

    private StructCycles(Mistakes mistakes) {
        this.mistakes = mistakes;
    }

    /** The structs without the fields that close a cycle, each of which is reported. */
    static List<Struct> refuse(List<Struct> structs, Mistakes mistakes) {
        StructCycles cycles = new StructCycles(mistakes);
        structs.forEach(struct -> cycles.structs.putIfAbsent(struct.name().text(), struct));
        structs.forEach(cycles::search);
        return structs.stream()
                .map(struct -> new Struct(
                        struct.kind(),
                        struct.name(),
                        struct.members().stream()
                                .filter(field -> !cycles.closing.contains(field))
                                .toList()))
                .toList();
    }

    /** Depth first with a stack of its own, since a chain of structs may be longer than the thread's. */
    private void search(Struct root) {
        List<Visit> path = new ArrayList<>();
        Map<String, Integer> places = new HashMap<>();
        enter(root, path, places);
        while (!path.isEmpty()) {
            Visit last = path.get(path.size() - 1);
            if (!last.fields().hasNext()) {
                places.remove(path.remove(path.size() - 1).struct());
            } else if (last.fields().next() instanceof Syntax.Field field) {
                Syntax.Name held = innermost(field.type());
                Integer place = places.get(held.text());
                Struct next = structs.get(held.text());
                if (place != null) {
                    closing.add(field);
                    report(held, path.subList(place, path.size()));
                } else if (next != null) {
                    enter(next, path, places);
                }
            }
        }
    }

    private void enter(Struct struct, List<Visit> path, Map<String, Integer> places) {
        String name = struct.name().text();
        if (visited.add(name)) {
            places.put(name, path.size());
            path.add(new Visit(name, struct.members().iterator()));
        }
    }

    private void report(Syntax.Name held, List<Visit> cycle) {
        String way = cycle.stream().limit(MOST_SHOWN).map(Visit::struct).collect(Collectors.joining(" -> "));
        mistakes.add(
                held.at(),
                "circular struct reference, a cycle of " + way + (cycle.size() > MOST_SHOWN ? " -> ..." : "") + " -> "
                        + held.text(),
                "remove this field, or declare the shape in a .schema file, where an optional field or a list may recur");
    }

    private static Syntax.Name innermost(Syntax.Call type) {
        return type.name().text().equals("list") && type.arguments().get(0).value() instanceof Syntax.Call item
                ? innermost(item)
                : type.name();
    }
}
