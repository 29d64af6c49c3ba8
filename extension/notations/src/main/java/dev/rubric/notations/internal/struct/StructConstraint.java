package dev.rubric.notations.internal.struct;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Printer;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Literal;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.SyntaxNodes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A key of a constraint block: the types that it fits, and the constraints that it stands for. */
record StructConstraint(String key, Set<String> types, List<String> meaning) {
    private static final Set<String> NUMBERS = Set.of("Int", "Float");
    private static final Set<String> TEXT = Set.of("Str");
    private static final Set<String> LISTS = Set.of("List");
    private static final Set<String> SCALARS = Set.of("Int", "Float", "Str", "Bool");
    private static final Set<String> BUILT_IN = Set.of("Int", "Float", "Str", "Bool", "List");

    private static final List<StructConstraint> ALL = List.of(
            of("min", NUMBERS, "min"),
            of("max", NUMBERS, "max"),
            of("exclusiveMin", NUMBERS, "exclusiveMin"),
            of("exclusiveMax", NUMBERS, "exclusiveMax"),
            of("minLength", TEXT, "min"),
            of("maxLength", TEXT, "max"),
            of("exactLength", TEXT, "min", "max"),
            of("pattern", TEXT, "pattern"),
            of("format", TEXT, "format"),
            of("minItems", LISTS, "min"),
            of("maxItems", LISTS, "max"),
            of("exactItems", LISTS, "min", "max"),
            of("unique", LISTS, "distinct"),
            of("oneOf", SCALARS, "oneOf"),
            of("const", SCALARS, "const"));

    private static StructConstraint of(String key, Set<String> types, String... meaning) {
        return new StructConstraint(key, types, List.of(meaning));
    }

    static List<Argument> lower(String type, List<Argument> block, Mistakes mistakes) {
        // A type from another file is not known here, so the resolver judges what fits it.
        List<StructConstraint> fitting = ALL.stream()
                .filter(constraint ->
                        constraint.types.contains(type) || !(BUILT_IN.contains(type) || constraint.types.equals(LISTS)))
                .toList();
        List<String> keys = fitting.stream().map(StructConstraint::key).toList();
        List<Argument> lowered = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Argument entry : block) {
            Name key = requireNonNull(entry.name());
            if (!seen.add(key.text())) {
                mistakes.add(key.at(), "`" + key.text() + "` is given twice", "keep one");
            } else if (keys.contains(key.text())) {
                fitting.get(keys.indexOf(key.text()))
                        .meaning
                        .forEach(name -> keepTighter(lowered, SyntaxNodes.named(name, key.at(), entry.value())));
            } else if (ALL.stream().anyMatch(constraint -> constraint.key.equals(key.text()))) {
                mistakes.add(
                        key.at(),
                        "`" + key.text() + "` does not fit " + type,
                        "use one of: " + String.join(", ", keys));
            } else {
                mistakes.addUnknown("constraint", key, keys);
            }
        }
        dropImpliedOneOf(lowered);
        return lowered;
    }

    /** A {@code const} that is among the {@code oneOf} says all that both do. */
    private static void dropImpliedOneOf(List<Argument> lowered) {
        List<String> constants = lowered.stream()
                .filter(each -> requireNonNull(each.name()).text().equals("const"))
                .map(each -> Printer.expression(each.value()))
                .toList();
        lowered.removeIf(each -> requireNonNull(each.name()).text().equals("oneOf")
                && each.value() instanceof Syntax.Sequence values
                && values.items().stream().map(Printer::expression).anyMatch(constants::contains));
    }

    /** All of a block must hold, so of two bounds on one side the tighter says it all. */
    private static void keepTighter(List<Argument> lowered, Argument added) {
        int side = side(added);
        for (int i = 0; i < lowered.size() && side != 0; i++) {
            Argument held = lowered.get(i);
            if (side(held) == side
                    && held.value() instanceof Literal one
                    && one.value() instanceof BigDecimal before
                    && added.value() instanceof Literal other
                    && other.value() instanceof BigDecimal after) {
                int order = after.compareTo(before) * side;
                if (order > 0
                        || (order == 0 && requireNonNull(added.name()).text().startsWith("exclusive"))) {
                    lowered.set(i, added);
                }
                return;
            }
        }
        lowered.add(added);
    }

    private static int side(Argument constraint) {
        return switch (requireNonNull(constraint.name()).text()) {
            case "min", "exclusiveMin" -> 1;
            case "max", "exclusiveMax" -> -1;
            default -> 0;
        };
    }
}
