package dev.rubric.jpa.internal.bulk;

/** A pass met something that means it must be undone and made again, in another way. */
final class StartOver extends Exception {
    private static final long serialVersionUID = 1;

    enum Reason {
        /** A row refers to one of its own table that is not there, or not yet. */
        UNMET_REFERENCE,
        /** A given key may be one that was generated for an earlier row. */
        MIXED_KEYS,
        /** More rows are now known to refer to nothing. */
        DANGLING_ROWS,
        /** A row may be swapping unique values with one of another batch. */
        SWAPPED_VALUES,
        /** Another transaction was in the way. */
        CONFLICT
    }

    final Reason reason;

    StartOver(Reason reason) {
        super(reason.name(), null, false, false);
        this.reason = reason;
    }
}
