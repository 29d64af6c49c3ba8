package dev.rubric.internal.syntax;

import java.math.BigDecimal;

/** The stated limits on declarations and values. */
public record Limits(int depth, int bytes, int digits) {
    /** Past this, recursion could overflow a small thread stack. */
    private static final int DEEPEST = 256;

    public Limits {
        if (depth < 1 || depth > DEEPEST || bytes < 1 || digits < 1) {
            throw new IllegalArgumentException("Limits must be positive, and the depth at most " + DEEPEST);
        }
    }

    /** The defaults, or the system properties that replace them. */
    public static Limits defaults() {
        return new Limits(
                Integer.getInteger("rubric.maxDepth", 64),
                Integer.getInteger("rubric.maxBytes", 16 << 20),
                Integer.getInteger("rubric.maxDigits", 1000));
    }

    public boolean allows(BigDecimal number) {
        return number.precision() <= digits && Math.abs((long) number.precision() - number.scale() - 1) <= digits;
    }
}
