package dev.rubric.internal.engine;

import dev.rubric.internal.value.ValueBudget;

/** How one record is being taken in. */
record RecordIntake(Mode mode, ValueBudget budget) {
    enum Mode {
        /** From code or a file: coercers, transforms and defaults apply. */
        INPUT,
        /** As input, less the {@code readOnly} fields. */
        REQUEST,
        /** From another record, whose coercers and transforms have already run. */
        COPY,
        /** From an export: no coercer, transform or default applies, and special values come by their text. */
        AS_STORED,
        /** From the database. */
        STORED
    }

    boolean normalises() {
        return mode == Mode.INPUT || mode == Mode.REQUEST;
    }

    boolean keepsSpelling() {
        return mode == Mode.STORED || mode == Mode.AS_STORED;
    }

    RecordIntake copying() {
        return mode == Mode.INPUT ? new RecordIntake(Mode.COPY, budget) : this;
    }
}
