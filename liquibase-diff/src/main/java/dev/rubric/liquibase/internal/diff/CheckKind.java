package dev.rubric.liquibase.internal.diff;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kinds of rule that the database holds as checks, and when a new one is no stricter than an old one. */
enum CheckKind {
    MIN,
    MAX,
    ALLOWED,
    PREDICATE;

    static CheckKind of(TableSpec.Check check) {
        return switch (check.brokenRule().code()) {
            case ErrorCodes.MIN_VALUE, ErrorCodes.MIN_LENGTH, ErrorCodes.MIN_ITEMS -> MIN;
            case ErrorCodes.MAX_VALUE, ErrorCodes.MAX_LENGTH, ErrorCodes.MAX_ITEMS -> MAX;
            case ErrorCodes.ENUM -> ALLOWED;
            default -> PREDICATE;
        };
    }

    /** Whether every value that kept this rule of the old declaration keeps that of the new. */
    boolean follows(ValueModel old, ValueModel wanted) {
        Optional<EnumRenumbering> renumbering = EnumRenumbering.between(old, wanted);
        if (renumbering.isPresent()) {
            return this == ALLOWED && renumbering.get().keepsEveryValue();
        }
        boolean comparable = old.stored().javaType() == wanted.stored().javaType()
                || (old.stored().isNumber() && wanted.stored().isNumber());
        return switch (this) {
            case MIN -> wanted.min() == null || (comparable && within(old.min(), wanted.min(), 1));
            case MAX -> wanted.max() == null || (comparable && within(old.max(), wanted.max(), -1));
            case ALLOWED ->
                wanted.allowed().isEmpty()
                        || (comparable && !old.allowed().isEmpty() && allAmong(old.allowed(), wanted.allowed()));
            case PREDICATE -> false;
        };
    }

    private static boolean allAmong(List<Object> old, List<Object> wanted) {
        return old.stream()
                .allMatch(value -> Values.isAmong(
                        exact(value), wanted.stream().map(CheckKind::exact).toList()));
    }

    private static boolean within(ValueModel.@Nullable Bound old, ValueModel.Bound wanted, int inward) {
        if (old == null) {
            return false;
        }
        int order = inward * Integer.signum(Values.compare(exact(old.value()), exact(wanted.value())));
        return order > 0 || (order == 0 && (old.exclusive() || !wanted.exclusive()));
    }

    private static Object exact(Object value) {
        return value instanceof Number ? new BigDecimal(value.toString()) : value;
    }
}
