package dev.rubric.internal.value;

import dev.rubric.Bytes;
import dev.rubric.ErrorCodes;
import dev.rubric.internal.syntax.Limits;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds one value to the stated limits on depth and size while it is taken in. */
public final class ValueBudget {
    /** Items and containers take room beyond their text; charging for them keeps any value within a small heap. */
    private static final int ITEM_BYTES = 8;

    private static final int CONTAINER_BYTES = 16;

    private final Limits limits;
    private long spent;
    private int depth;

    /** Abandons a value. It carries no stack, since it is how bad input unwinds. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final BrokenRule brokenRule;

        Exceeded(BrokenRule brokenRule) {
            super(brokenRule.key(), null, false, false);
            this.brokenRule = brokenRule;
        }

        public BrokenRule brokenRule() {
            return brokenRule;
        }
    }

    public ValueBudget(Limits limits) {
        this.limits = limits;
    }

    public static BrokenRule tooDeep(Limits limits) {
        return BrokenRule.variant(ErrorCodes.TYPE, "depth", Map.of("max", limits.depth()));
    }

    public static BrokenRule tooLarge(Limits limits) {
        return BrokenRule.variant(ErrorCodes.MAX_LENGTH, "limit", Map.of("max", limits.bytes()));
    }

    public Limits limits() {
        return limits;
    }

    public boolean isNested() {
        return depth > 0;
    }

    /** Begins the next value. */
    public void reset() {
        spent = 0;
        depth = 0;
    }

    public void enter() {
        if (++depth > limits.depth()) {
            throw new Exceeded(tooDeep(limits));
        }
        spend(CONTAINER_BYTES);
    }

    public void leave() {
        depth--;
    }

    /** Charges for one item of a container. */
    public void item(@Nullable Object item) {
        long content = item instanceof CharSequence text
                ? text.length()
                : item instanceof Bytes bytes ? bytes.length() : item instanceof byte[] array ? array.length : 0;
        spend(ITEM_BYTES + content);
    }

    public void spend(long bytes) {
        spent += bytes;
        if (spent > limits.bytes()) {
            throw new Exceeded(tooLarge(limits));
        }
    }
}
