package dev.rubric.jpa.internal.change;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import org.jspecify.annotations.Nullable;

/** Which stored row, if any, a row of input names by a key. */
record KeyMatch(TableLayout layout, WriteKind kind, TableSpec.Key key) {

    /** What the input is looked up by, or null if it cannot match a stored row. */
    @Nullable
    String entry(RowInput input) {
        if (kind == WriteKind.INSERT) {
            return null;
        }
        for (FieldError fault : layout.storedValues().certainFaults(input)) {
            if (hasField(fault.field())) {
                return null;
            }
        }
        if (key.nullsEqual() && key.columns().stream().anyMatch(column -> isLeftOut(input, column))) {
            return null;
        }
        return takesPredicateAsMet(input)
                ? layout.liveEntry(key, input.values())
                : undecided(input) == null ? layout.entry(key, input.values()) : null;
    }

    boolean hasField(String name) {
        return key.columns().stream().anyMatch(column -> column.field().name().equals(name));
    }

    /** Why an upsert cannot take this input for a new row, or null. */
    @Nullable
    FieldError refusalAsNew(RowInput input) {
        TableSpec.Column open = kind == WriteKind.UPSERT && !takesPredicateAsMet(input) ? undecided(input) : null;
        if (open == null || layout.liveEntry(key, input.values()) == null) {
            return null;
        }
        String message = open.field().model().title()
                + " decides whether the key of this upsert applies, so it cannot be left to the database";
        return open.field().fieldError(BrokenRule.worded(ErrorCodes.REQUIRED, message), null);
    }

    /** What can only be a patch is for the row within a partial key, and so is what has no way to say otherwise. */
    private boolean takesPredicateAsMet(RowInput input) {
        if (key.condition() == null || !kind.inserts()) {
            return true;
        }
        return layout.predicateColumns(key).stream().anyMatch(column -> {
            int field = TableLayout.index(column);
            boolean absent = !input.has(field) && input.values()[field] == null;
            return layout.filled().generated().get(field)
                    || (absent && (column.field().model().required() || !input.isWhole()));
        });
    }

    /** A column of the predicate whose value only an insert would show. */
    private TableSpec.@Nullable Column undecided(RowInput input) {
        return layout.predicateColumns(key).stream()
                .filter(column -> isLeftOut(input, column))
                .findFirst()
                .orElse(null);
    }

    private boolean isLeftOut(RowInput input, TableSpec.Column column) {
        int field = TableLayout.index(column);
        return input.values()[field] == null
                && layout.filled()
                        .leftOut(input.values(), layout.filled().asked(input))
                        .get(field);
    }
}
