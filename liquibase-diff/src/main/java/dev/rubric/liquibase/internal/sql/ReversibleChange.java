package dev.rubric.liquibase.internal.sql;

import java.util.List;

/**
 * Statements that belong together, and those that undo them.
 *
 * @param undoChecks {@link DataChecks} that must pass before it is undone. They use the names that hold after the renames
 * @param undoDiscards likewise, for the data that undoing it would discard
 */
public record ReversibleChange(
        Phase phase,
        String comment,
        List<String> sql,
        List<String> undo,
        List<String> undoChecks,
        List<String> undoDiscards) {

    /** In the order in which they run. Those up to {@link #CONSTRAIN} share one transaction. */
    public enum Phase {
        /** Drops the constraints that stand in the way of a type change. */
        RELEASE,
        /** Slow work comes early, so that no other table is locked while it runs. */
        REWRITE,
        DETACH,
        /** What comes before uses the old names, and what comes after the new. */
        RENAME_TABLE,
        RENAME_COLUMN,
        RENAME_CONSTRAINT,
        COLUMNS,
        DEFAULTS,
        /** An identity can be added only once the default has gone. */
        NUMBERING,
        CONSTRAIN,
        CREATE,
        /** Foreign keys to the tables just created. */
        LINK,
        BUILD_INDEX,
        VALIDATE,
        /** After its replacement stands. */
        DROP_INDEX,
        /** Last, so that a migration that stops has destroyed nothing. */
        DROP;

        public boolean isConcurrent() {
            return this == BUILD_INDEX || this == DROP_INDEX;
        }
    }

    public ReversibleChange(Phase phase, String comment, List<String> sql, List<String> undo) {
        this(phase, comment, sql, undo, List.of(), List.of());
    }

    public ReversibleChange(Phase phase, String comment, String sql, String undo) {
        this(phase, comment, List.of(sql), List.of(undo));
    }

    public ReversibleChange undoneOnlyWithout(List<RowSelection> misfits) {
        return new ReversibleChange(
                phase, comment, sql, undo, misfits.stream().map(DataChecks::of).toList(), undoDiscards);
    }

    public ReversibleChange discardingWhenUndone(List<RowSelection> data) {
        return new ReversibleChange(
                phase,
                comment,
                sql,
                undo,
                undoChecks,
                data.stream().map(DataChecks::of).toList());
    }
}
