package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.Bytes;
import dev.rubric.ErrorCodes;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.ApplicationType;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Patterns;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declared constraints on a cast value, in the order that they are checked. */
final class ValueRules {
    private final Rule[] rules;

    private interface Rule {
        @Nullable
        BrokenRule check(Object value);
    }

    ValueRules(ValueModel model, Settings settings) {
        List<Rule> all = new ArrayList<>();
        if (model.type() instanceof Scalar scalar && scalar.isText()) {
            all.add(value -> Values.unstorable((String) value, settings.limits()));
            Stream.of(scalar == Scalar.STRING ? null : scalar.keyword(), model.format())
                    .filter(format -> format != null && settings.formats().containsKey(format))
                    .forEach(format -> all.add(
                            onText(model, requireNonNull(settings.formats().get(format)), BrokenRule.format(format))));
        }
        ValueModel.Bound min = model.min();
        if (min != null) {
            all.add(within(model, min, 1, BrokenRule.below(model, min)));
        }
        ValueModel.Bound max = model.max();
        if (max != null) {
            all.add(within(model, max, -1, BrokenRule.above(model, max)));
        }
        String pattern = model.pattern();
        if (pattern != null) {
            BrokenRule brokenRule = BrokenRule.variant(ErrorCodes.FORMAT, "pattern", Map.of("pattern", pattern));
            all.add(onText(model, Patterns.compile(pattern), brokenRule));
        }
        List<Object> allowed = model.allowed();
        if (!allowed.isEmpty()) {
            BrokenRule brokenRule = BrokenRule.notAllowed(model);
            all.add(value -> Values.isAmong(value, allowed) ? null : brokenRule);
        }
        addColumnRange(model, all);
        ApplicationType own = settings.applicationType(model);
        if (own != null) {
            BrokenRule brokenRule = BrokenRule.format(own.name());
            all.add(value -> own.read(value) == null ? brokenRule : null);
        }
        this.rules = all.toArray(Rule[]::new);
    }

    private static void addColumnRange(ValueModel model, List<Rule> all) {
        SqlType sqlType = model.sqlType();
        if (sqlType != null && sqlType.bits() < Long.SIZE) {
            long most = (1L << (sqlType.bits() - 1)) - 1;
            ValueModel.Bound min = new ValueModel.Bound(-most - 1, false);
            ValueModel.Bound max = new ValueModel.Bound(most, false);
            all.add(within(model, min, 1, BrokenRule.below(model, min)));
            all.add(within(model, max, -1, BrokenRule.above(model, max)));
        }
    }

    private static Rule onText(ValueModel model, Predicate<String> test, BrokenRule brokenRule) {
        return value -> (!model.strict() && value.equals("")) || AttachedBehaviour.passes(test, (String) value)
                ? null
                : brokenRule;
    }

    /** The direction is 1 for a lower bound and -1 for an upper one. */
    private static Rule within(ValueModel model, ValueModel.Bound bound, int direction, BrokenRule brokenRule) {
        if (model.isSized()) {
            long limit = (Long) bound.value();
            return value -> Long.compare(size(value), limit) * direction < 0 ? brokenRule : null;
        }
        int least = bound.exclusive() ? 1 : 0;
        return value -> Integer.signum(Values.compare(value, bound.value())) * direction < least ? brokenRule : null;
    }

    private static int size(Object value) {
        if (value instanceof String text) {
            return text.codePointCount(0, text.length());
        }
        return value instanceof Bytes bytes ? bytes.length() : ((List<?>) value).size();
    }

    @Nullable
    BrokenRule firstBroken(Object value) {
        for (Rule rule : rules) {
            BrokenRule brokenRule = rule.check(value);
            if (brokenRule != null) {
                return brokenRule;
            }
        }
        return null;
    }
}
