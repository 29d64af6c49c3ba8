package dev.rubric.internal.engine;

import dev.rubric.internal.column.TextFormColumn;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** The Java meaning of a predicate, with SQL's logic: null is the verdict "unknown". */
public final class ConditionEvaluator {
    private ConditionEvaluator() {}

    public static @Nullable Boolean test(Condition condition, ArrayRecord record) {
        if (condition instanceof Condition.IsNull isNull) {
            return ValuePath.of(record.schema(), isNull.field()).slotIn(record) == null;
        } else if (condition instanceof Condition.CompareValue comparison) {
            return compare(operand(record, comparison.field()), comparison.operator(), comparison.value());
        } else if (condition instanceof Condition.CompareFields comparison) {
            return compare(
                    operand(record, comparison.left()), comparison.operator(), operand(record, comparison.right()));
        } else if (condition instanceof Condition.In in) {
            Object value = operand(record, in.field());
            return value == null ? null : Values.isAmong(value, in.values());
        } else if (condition instanceof Condition.Not not) {
            Boolean verdict = test(not.operand(), record);
            return verdict == null ? null : !verdict;
        }
        Condition.Junction junction = (Condition.Junction) condition;
        boolean unknown = false;
        for (Condition operand : junction.operands()) {
            Boolean verdict = test(operand, record);
            if (verdict != null && verdict != junction.all()) {
                return verdict;
            }
            unknown |= verdict == null;
        }
        return unknown ? null : junction.all();
    }

    private static @Nullable Boolean compare(
            @Nullable Object left, Condition.Operator operator, @Nullable Object right) {
        if (left == null || right == null) {
            return null;
        }
        return operator.accepts(operator.orders() ? Values.compare(left, right) : Values.same(left, right) ? 0 : 1);
    }

    /** How a special value compares is left to the database. So is text that stands for another type. */
    private static @Nullable Object operand(ArrayRecord record, String name) {
        ValuePath path = ValuePath.of(record.schema(), name);
        Object slot = path.slotIn(record);
        boolean unreadable = path.isNested() && slot instanceof UncastValue;
        return unreadable || slot instanceof SpecialValue || path.columnType() instanceof TextFormColumn
                ? null
                : UncastValue.unwrap(slot);
    }
}
