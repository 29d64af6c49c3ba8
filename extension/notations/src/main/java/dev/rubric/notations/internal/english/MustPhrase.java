package dev.rubric.notations.internal.english;

import dev.rubric.internal.model.Scalar;
import java.util.Arrays;

/** A {@code must} phrase that takes a value: the constraint that it stands for, and the types that it fits. */
enum MustPhrase {
    AT_LEAST("must be at least", "min", "numbers"),
    AT_MOST("must be at most", "max", "numbers"),
    LENGTH_AT_LEAST("must have length at least", "min", "strings and arrays"),
    LENGTH_AT_MOST("must have length at most", "max", "strings and arrays"),
    ONE_OF("must be one of", "oneOf", "strings, booleans and numbers"),
    PATTERN("must match pattern", "pattern", "strings");

    final String phrase;
    final String constraint;
    final String fitting;

    MustPhrase(String phrase, String constraint, String fitting) {
        this.phrase = phrase;
        this.constraint = constraint;
        this.fitting = fitting;
    }

    /** A name that is no built-in type fits, since the resolver reports it or knows better. */
    boolean fits(String type) {
        Scalar scalar = Arrays.stream(Scalar.values())
                .filter(known -> known.keyword().equals(type.equals("text") ? "string" : type))
                .findFirst()
                .orElse(null);
        if (scalar == null) {
            return !type.equals("list") || this == LENGTH_AT_LEAST || this == LENGTH_AT_MOST;
        }
        return switch (this) {
            case AT_LEAST, AT_MOST -> scalar.isNumber();
            case LENGTH_AT_LEAST, LENGTH_AT_MOST, PATTERN -> scalar.isText();
            case ONE_OF -> scalar.isText() || scalar.isNumber() || scalar == Scalar.BOOL;
        };
    }
}
