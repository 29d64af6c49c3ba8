package dev.rubric.internal.value;

import dev.rubric.Bytes;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.syntax.Limits;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.temporal.TemporalAccessor;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes deep immutable copies of maps, lists and scalars. */
public final class ValueFreezer {
    private ValueFreezer() {}

    /**
     * The value of a {@code json} field, in the one form that comes back equal from {@code jsonb}: whole numbers are
     * {@code Long}, other numbers {@code BigDecimal}.
     *
     * @throws Budget.Exceeded if it is past a limit or is not JSON
     */
    public static @Nullable Object json(@Nullable Object value, ValueBudget budget) {
        return copy(value, budget, scalar -> jsonScalar(scalar, budget.limits()));
    }

    /** A copy to show again; null if it is past a limit. */
    public static @Nullable Object asGiven(@Nullable Object value, Limits limits) {
        try {
            return copy(value, new ValueBudget(limits), ValueFreezer::immutable);
        } catch (ValueBudget.Exceeded pastLimit) {
            return null;
        }
    }

    /** A copy of what application code made: its containers are frozen, and its other objects kept. */
    public static @Nullable Object containers(@Nullable Object value, Limits limits) {
        return value instanceof SchemaRecord ? value : copy(value, new ValueBudget(limits), scalar -> scalar);
    }

    /** The items of a collection or an array; null for anything else. */
    public static @Nullable Collection<?> items(@Nullable Object value) {
        if (value instanceof Collection<?> collection) {
            return collection;
        } else if (value == null || !value.getClass().isArray() || value instanceof byte[]) {
            return null;
        }
        return new AbstractList<Object>() {
            @Override
            public Object get(int index) {
                return Array.get(value, index);
            }

            @Override
            public int size() {
                return Array.getLength(value);
            }
        };
    }

    private static @Nullable Object copy(
            @Nullable Object value, ValueBudget budget, Function<Object, @Nullable Object> leaf) {
        if (value instanceof Map<?, ?> map) {
            budget.enter();
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                String key = String.valueOf(leaf.apply(String.valueOf(entry.getKey())));
                budget.spend(key.length());
                budget.item(entry.getValue());
                entries.put(key, copy(entry.getValue(), budget, leaf));
            }
            budget.leave();
            return FrozenMap.of(entries);
        }
        Collection<?> items = items(value);
        if (items == null) {
            return value == null ? null : leaf.apply(value);
        }
        budget.enter();
        List<@Nullable Object> slots = new ArrayList<>();
        for (Object item : items) {
            budget.item(item);
            slots.add(copy(items instanceof FrozenList own ? own.slot(slots.size()) : item, budget, leaf));
        }
        budget.leave();
        return new FrozenList(slots.toArray());
    }

    private static @Nullable Object immutable(Object value) {
        if (value instanceof UncastValue uncast) {
            return uncast.given();
        } else if (value instanceof byte[] bytes) {
            return Bytes.of(bytes);
        }
        boolean immutable = value instanceof Boolean
                || value instanceof Bytes
                || value instanceof java.util.UUID
                || value instanceof TemporalAccessor
                || value instanceof BigDecimal
                || value instanceof BigInteger
                || (value instanceof Number && value.getClass().getPackageName().equals("java.lang"));
        return immutable ? value : value.toString();
    }

    private static Object jsonScalar(Object value, Limits limits) {
        if (value instanceof UncastValue uncast) {
            throw new ValueBudget.Exceeded(uncast.brokenRule());
        } else if (value instanceof Boolean || value instanceof Long) {
            return value;
        } else if (value instanceof Number number) {
            BigDecimal exact = Numbers.exact(number);
            if (exact == null || !limits.allows(exact)) {
                throw new ValueBudget.Exceeded(
                        exact == null ? BrokenRule.type("json") : BrokenRule.tooManyDigits(limits.digits()));
            }
            return Numbers.canonical(exact);
        }
        boolean hasText = value instanceof CharSequence
                || value instanceof Character
                || value instanceof Enum<?>
                || value instanceof java.util.UUID
                || value instanceof Bytes
                || value instanceof TemporalAccessor;
        if (!hasText) {
            throw new ValueBudget.Exceeded(BrokenRule.type("json"));
        }
        String text = Values.text(value);
        BrokenRule brokenRule = Values.unstorable(text, limits);
        if (brokenRule != null) {
            throw new ValueBudget.Exceeded(brokenRule);
        }
        return text;
    }
}
