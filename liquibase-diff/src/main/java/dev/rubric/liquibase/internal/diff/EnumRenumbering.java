package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.value.Values;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What becomes of an enum's stored values when its members get others. Members go by name, or by {@code was}; a value whose member is gone
 * stays only if a new member has it, which is then the old one renamed.
 *
 * @param moves the new value of each old one that has any
 */
record EnumRenumbering(ValueModel old, ValueModel wanted, Map<Object, Object> moves) {
    static final String NO_MEMBER = "would hold a value whose member the enum no longer has";

    /** Empty where every member that stays keeps its value. */
    static Optional<EnumRenumbering> between(ValueModel old, ValueModel wanted) {
        return between(old, wanted, renamed(old, wanted));
    }

    /** The way from a newer declaration back to an older one. */
    static Optional<EnumRenumbering> undoing(ValueModel newer, ValueModel older) {
        Map<Object, Object> back = new LinkedHashMap<>();
        renamed(older, newer).forEach((former, value) -> back.put(value, former));
        return between(newer, older, back);
    }

    /** The new value of each old one that a {@code was} names, unless the old declaration had that {@code was} already. */
    private static Map<Object, Object> renamed(ValueModel old, ValueModel wanted) {
        Map<Object, Object> renamed = new LinkedHashMap<>();
        if (old.type() instanceof Type.Enumeration from && wanted.type() instanceof Type.Enumeration to) {
            for (Object value : to.members().values()) {
                Object former = to.formerValues().get(value);
                if (former != null
                        && from.members().containsValue(former)
                        && !former.equals(from.formerValues().get(value))) {
                    renamed.put(former, value);
                }
            }
        }
        return renamed;
    }

    private static Optional<EnumRenumbering> between(ValueModel old, ValueModel wanted, Map<Object, Object> renamed) {
        if (!(old.type() instanceof Type.Enumeration from) || !(wanted.type() instanceof Type.Enumeration to)) {
            return Optional.empty();
        }
        Map<Object, Object> moves = new LinkedHashMap<>(renamed);
        from.members().forEach((name, value) -> {
            Object next = to.members().get(name);
            // Of two members that shared a value, one that keeps it keeps the rows.
            if (next != null && !renamed.containsKey(value) && (same(value, next) || !moves.containsKey(value))) {
                moves.put(value, next);
            }
        });
        if (moves.entrySet().stream().allMatch(move -> same(move.getKey(), move.getValue()))) {
            return Optional.empty();
        }
        to.members().forEach((name, next) -> {
            if (!from.members().containsKey(name) && !renamed.containsValue(next)) {
                from.members().values().stream()
                        .filter(value -> same(value, next))
                        .forEach(value -> moves.putIfAbsent(value, next));
            }
        });
        return Optional.of(new EnumRenumbering(old, wanted, moves));
    }

    private static boolean same(Object one, Object other) {
        return Values.text(one).equals(Values.text(other));
    }

    /** The way back, which exists even where no value has to move. */
    EnumRenumbering reversed() {
        return undoing(wanted, old).orElseGet(() -> {
            Map<Object, Object> back = new LinkedHashMap<>();
            moves.forEach((value, next) -> {
                if (same(value, next) || !back.containsKey(next)) {
                    back.put(next, value);
                }
            });
            return new EnumRenumbering(wanted, old, back);
        });
    }

    /** Whether each value that was allowed becomes an allowed one of its own. */
    boolean keepsEveryValue() {
        return old.allowed().stream()
                        .map(moves::get)
                        .filter(next -> next != null && wanted.allowed().contains(next))
                        .distinct()
                        .count()
                == old.allowed().size();
    }

    String describe(String place) {
        return moves.entrySet().stream()
                .filter(move -> !same(move.getKey(), move.getValue()))
                .map(move -> Values.text(move.getKey()) + " becomes " + Values.text(move.getValue()))
                .collect(Collectors.joining(
                        ", ", (renamed(old, wanted).isEmpty() ? "renumber " : "rename values of ") + place + ": ", ""));
    }

    TypeConversion conversion(SqlType from, SqlType to, ZoneId zone) {
        String cases = moves.entrySet().stream()
                .map(move -> " WHEN " + Sql.literal(move.getKey(), from, zone) + " THEN "
                        + Sql.literal(move.getValue(), to, zone))
                .collect(Collectors.joining());
        String known = moves.keySet().stream()
                .map(value -> Sql.literal(value, from, zone))
                .collect(Collectors.joining(", ", " IN (", ")"));
        return new TypeConversion(value -> "(CASE " + value + cases + " END)", value -> value + known, null);
    }
}
