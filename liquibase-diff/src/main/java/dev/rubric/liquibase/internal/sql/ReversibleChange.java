package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Statements that belong together, and those that undo them.
 *
 * @param undoGuards {@link DataChecks} on the catalog that must pass before it is undone. They use the names that hold
 *     after the renames
 * @param undoChecks likewise, on the rows
 * @param undoDiscards likewise, for what undoing it would discard or break, which the user may allow
 * @param reads the tables whose rows its statements read, for {@link ForceLift}
 * @param undoReads likewise, for its undo and the checks before that
 */
public record ReversibleChange(
        Phase phase,
        String comment,
        List<String> sql,
        List<String> undo,
        List<String> undoGuards,
        List<String> undoChecks,
        List<String> undoDiscards,
        Set<TableSpec.Name> reads,
        Set<TableSpec.Name> undoReads) {

    /** In the order in which they run. Those from {@link #ENUM_TYPES} to {@link #CONSTRAIN} share one transaction. */
    public enum Phase {
        /** In a transaction of its own, since an enum's label cannot be used in the one that adds it. */
        ADD_VALUE,
        /** Creates enum types and renames their labels. From here on, an undo uses the new labels too. */
        ENUM_TYPES,
        /** Drops the triggers that write a history, until {@link #HISTORY}. */
        PAUSE_HISTORY,
        /** Drops a tenant policy that stands in the way of a type change. */
        UNSECURE,
        /** Drops foreign keys, before the unique keys that they need. */
        UNLINK,
        /** Drops the constraints that stand in the way of a type change. */
        RELEASE,
        /** Generated columns become ordinary ones, so that what they read can change. */
        UNCOMPUTE,
        /** Slow work comes early, so that no other table is locked while it runs. */
        REWRITE,
        DETACH,
        /** What comes before uses the old names. Tables that swap names first step aside. */
        VACATE_TABLE,
        RENAME_TABLE,
        VACATE_COLUMN,
        RENAME_COLUMN,
        /** From here on, the new names hold. */
        RENAME_CONSTRAINT,
        COLUMNS,
        DEFAULTS,
        /** An identity can be added only once the default has gone. */
        NUMBERING,
        /** Generated columns, once all that they read is in place. */
        COMPUTE,
        /** A history follows its table, whose columns are all in place. */
        HISTORY,
        CONSTRAIN,
        CREATE,
        /** Foreign keys to the tables just created. */
        LINK,
        BUILD_INDEX,
        /** Foreign keys to unique keys, which may just have been built. */
        LINK_TO_KEY,
        VALIDATE,
        /** Drops the foreign keys that gain or lose the tenant column, in the transaction of the next two. */
        UNSCOPE,
        /** Primary keys gain or lose the tenant column, once their new indexes stand and it is filled. */
        SWAP_KEY,
        /** Foreign keys to the keys just swapped. */
        RELINK,
        REVALIDATE,
        /** After its replacement stands. */
        DROP_INDEX,
        /** Row security comes and goes once the keys are in place. */
        SECURE,
        /** Last, so that a migration that stops has destroyed nothing. */
        DROP,
        /** Removes enum types and their labels, in the transaction of the drops. */
        RETIRE;

        public boolean isConcurrent() {
            return this == BUILD_INDEX || this == DROP_INDEX;
        }
    }

    public ReversibleChange(Phase phase, String comment, List<String> sql, List<String> undo) {
        this(phase, comment, sql, undo, List.of(), List.of(), List.of(), Set.of(), Set.of());
    }

    public ReversibleChange(Phase phase, String comment, String sql, String undo) {
        this(phase, comment, List.of(sql), List.of(undo));
    }

    public ReversibleChange undoneOnlyWithout(List<RowSelection> misfits) {
        return plus(
                        misfits.stream().map(ReversibleChange::visible),
                        misfits.stream().map(DataChecks::of),
                        Stream.of())
                .readingWhenUndone(misfits.stream().map(RowSelection::table).toList());
    }

    public ReversibleChange discardingWhenUndone(List<RowSelection> data) {
        return plus(
                        data.stream()
                                .map(rows -> "CASE WHEN " + DataChecks.KEEPS_DATA + " THEN " + visible(rows) + " END"),
                        Stream.of(),
                        data.stream().map(DataChecks::of))
                .readingWhenUndone(data.stream().map(RowSelection::table).toList());
    }

    /** Says that it and its undo read the rows of these tables. */
    public ReversibleChange reading(Collection<TableSpec.Name> tables) {
        return new ReversibleChange(
                phase,
                comment,
                sql,
                undo,
                undoGuards,
                undoChecks,
                undoDiscards,
                union(reads, tables),
                union(undoReads, tables));
    }

    public ReversibleChange readingWhenUndone(Collection<TableSpec.Name> tables) {
        return new ReversibleChange(
                phase, comment, sql, undo, undoGuards, undoChecks, undoDiscards, reads, union(undoReads, tables));
    }

    private static Set<TableSpec.Name> union(Set<TableSpec.Name> some, Collection<TableSpec.Name> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toSet());
    }

    private static String visible(RowSelection rows) {
        return SessionGuards.seesEveryRow(rows.table()).check();
    }

    /** A rollback that may discard data also overrules a guard for triggers. */
    public ReversibleChange guardedWhenUndone(List<StepGuard> guards) {
        return plus(
                guards.stream()
                        .filter(guard -> guard.kind() != StepGuard.Kind.TRIGGER)
                        .map(StepGuard::check),
                Stream.of(),
                guards.stream()
                        .filter(guard -> guard.kind() == StepGuard.Kind.TRIGGER)
                        .map(StepGuard::finding));
    }

    /** What the guard finds would be dropped along. */
    public ReversibleChange discardingWhenUndone(StepGuard guard) {
        return plus(Stream.of(), Stream.of(), Stream.of(guard.finding()));
    }

    /** With other spellings in all that a rollback runs. */
    public ReversibleChange respelledWhenUndone(UnaryOperator<String> respelling) {
        UnaryOperator<List<String>> each = list -> list.stream().map(respelling).toList();
        return new ReversibleChange(
                phase,
                comment,
                sql,
                each.apply(undo),
                undoGuards,
                each.apply(undoChecks),
                each.apply(undoDiscards),
                reads,
                undoReads);
    }

    private ReversibleChange plus(Stream<String> guards, Stream<String> checks, Stream<String> discards) {
        return new ReversibleChange(
                phase,
                comment,
                sql,
                undo,
                Stream.concat(undoGuards.stream(), guards).toList(),
                Stream.concat(undoChecks.stream(), checks).toList(),
                Stream.concat(undoDiscards.stream(), discards).toList(),
                reads,
                undoReads);
    }
}
