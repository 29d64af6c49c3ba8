package dev.rubric.internal.engine;

import dev.rubric.internal.value.Budget;

/** How one record is being taken in. */
record Intake(Mode mode, Budget budget) {
    enum Mode {
        /** From code or a file: coercers, transforms and defaults apply. */
        INPUT,
        /** As input, less the {@code readOnly} fields. */
        REQUEST,
        /** From another record, whose coercers and transforms have already run. */
        COPY,
        /** From the database. */
        STORED
    }

    boolean normalises() {
        return mode == Mode.INPUT || mode == Mode.REQUEST;
    }

    Intake copying() {
        return mode == Mode.INPUT ? new Intake(Mode.COPY, budget) : this;
    }
}
