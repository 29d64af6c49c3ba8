package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.SequenceDdl;
import dev.rubric.liquibase.internal.sql.StepGuard;
import java.util.List;

/** Starts and stops the numbering of a column, and sets where it starts. */
final class SequenceSteps {
    private SequenceSteps() {}

    static boolean counts(TableSpec.Column column) {
        return column.generation() == TableSpec.Generation.IDENTITY
                || column.generation() == TableSpec.Generation.SERIAL;
    }

    static void find(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        boolean numbered = stored.generation().counts();
        boolean ours = pair.before(column).filter(SequenceSteps::counts).isPresent();
        if (!counts(column)) {
            boolean replaced = column.generatedSql() != null
                    || (column.defaultSql() != null && stored.generation() != LiveTable.Generation.SERIAL);
            boolean declaredAsDefault = column.defaultSql() != null && new DefaultStep(pair, column, stored).holds();
            if (numbered && (ours || replaced) && !declaredAsDefault) {
                stop(pair, column, stored);
            }
        } else if (numbered) {
            boolean declared = pair.spec.entity().idStart() != null
                    || pair.former.map(old -> old.spec().entity().idStart()).isPresent();
            if (declared
                    && pair.spec.primaryKey().columns().contains(column)
                    && stored.start() != SequenceDdl.start(pair.spec, column)) {
                restart(pair, column, stored);
            }
        } else if (!requireNonNullElse(stored.defaultSql(), "").startsWith("nextval(") || hadDefault(pair, column)) {
            start(pair, column, stored);
        }
    }

    private static boolean hadDefault(TablePair pair, TableSpec.Column column) {
        return pair.before(column).map(TableSpec.Column::defaultSql).isPresent();
    }

    private static void start(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        TableSpec.Name table = pair.spec.name();
        String description = "generate " + pair.place(column);
        if (stored.nullable()) {
            pair.step(Grade.BLOCKED, description).note("make it required in a separate migration first");
            return;
        } else if (stored.generation() == LiveTable.Generation.NONE
                && stored.defaultSql() != null
                && !hadDefault(pair, column)) {
            pair.step(Grade.BLOCKED, description)
                    .note("it would lose its default " + stored.defaultSql() + "; if that is meant, drop it first; "
                            + StepGuard.BY_HAND);
            return;
        }
        pair.step(Grade.SAFE, description)
                .reading(pair.live.name())
                .doing(
                        Phase.NUMBERING,
                        addIdentity(table, column.name(), "BY DEFAULT", SequenceDdl.start(pair.spec, column)),
                        List.of(Ddl.alter(table, column.name(), "DROP IDENTITY")));
    }

    private static List<String> addIdentity(TableSpec.Name table, String column, String when, long start) {
        return List.of(
                Ddl.alter(table, column, "ADD" + SequenceDdl.identity(when, start)),
                SequenceDdl.advanceSequence(table, column, start));
    }

    private static void stop(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        TableSpec.Name table = pair.live.name();
        String name = stored.name();
        List<String> undo = switch (stored.generation()) {
            case SERIAL ->
                List.of(
                        Ddl.setDefault(table, name, stored.defaultSql()),
                        SequenceDdl.advanceSequence(table, name, stored.start()));
            case IDENTITY_ALWAYS -> addIdentity(table, name, "ALWAYS", stored.start());
            default -> addIdentity(table, name, "BY DEFAULT", stored.start());
        };
        // An adopted database may have a serial where the changelog has an identity.
        pair.step(Grade.SAFE, "stop generating " + pair.place(column))
                .note(StepDraft.BREAKS_OLD_NODES)
                .doing(new ReversibleChange(
                                Phase.RELEASE,
                                "stop generating " + pair.place(column),
                                List.of(
                                        Ddl.alter(table, name, "DROP IDENTITY IF EXISTS"),
                                        Ddl.setDefault(table, name, null)),
                                undo)
                        .readingWhenUndone(List.of(table)));
    }

    private static void restart(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        TableSpec.Name table = pair.spec.name();
        long start = SequenceDdl.start(pair.spec, column);
        pair.step(Grade.SAFE, "start " + pair.place(column) + " at " + start)
                .reading(pair.live.name())
                .note("it never goes back, nor below a stored key")
                .doing(
                        Phase.NUMBERING,
                        List.of(
                                SequenceDdl.alterSequence(table, column.name(), "START WITH " + start),
                                SequenceDdl.advanceSequence(table, column.name(), start)),
                        List.of(SequenceDdl.alterSequence(table, column.name(), "START WITH " + stored.start())));
    }
}
