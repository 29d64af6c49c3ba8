package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.value.SpecialValue;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * What an entity holds for a numeric's NaN or infinity. It sorts beyond every number, as in PostgreSQL, and is so large
 * that adding to it or rounding it throws.
 */
final class UnboundedDecimal extends BigDecimal {
    private static final long serialVersionUID = 1;

    private final SpecialValue special;

    UnboundedDecimal(SpecialValue special) {
        super(
                BigInteger.valueOf(
                        special.text().equals("NaN") ? 2 : special.text().startsWith("-") ? -1 : 1),
                Integer.MIN_VALUE);
        this.special = special;
    }

    SpecialValue special() {
        return special;
    }

    @Override
    public double doubleValue() {
        return Double.parseDouble(special.text());
    }

    @Override
    public String toPlainString() {
        return special.text();
    }

    @Override
    public String toString() {
        return special.text();
    }
}
