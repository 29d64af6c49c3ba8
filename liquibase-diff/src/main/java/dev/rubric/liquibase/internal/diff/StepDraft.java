package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.sql.AdoptedConstraints;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A step in the making: what it says, what must hold before it, and the changes that carry it out. */
public final class StepDraft {
    static final String REWRITES = "rewrites the table, which is locked meanwhile";
    static final String BREAKS_OLD_NODES = "breaks nodes that still run the old schemas";
    static final String BY_HAND = "`rubric make NAME --empty` adds a file for SQL of your own";

    /** In the order of {@code Risk}, which this package cannot see. */
    public enum Grade {
        SAFE,
        LOSSY,
        DESTRUCTIVE,
        BLOCKED
    }

    private final TableSpec.Name table;
    private final String description;
    private Grade grade;
    private final Set<String> notes = new LinkedHashSet<>();
    private final List<RowSelection> obstacles = new ArrayList<>();
    private final List<RowSelection> losses = new ArrayList<>();
    private final List<String> guards = new ArrayList<>();
    private final List<String> adoptions = new ArrayList<>();
    private final List<ReversibleChange> changes = new ArrayList<>();

    StepDraft(TableSpec.Name table, Grade grade, String description) {
        this.table = table;
        this.grade = grade;
        this.description = description;
    }

    StepDraft note(@Nullable String note) {
        if (note != null) {
            notes.add(note);
        }
        return this;
    }

    /** Rows that stop the migration. Like all that is checked, they go by the names before it. */
    StepDraft stoppedBy(RowSelection rows) {
        obstacles.add(rows);
        return this;
    }

    StepDraft discarding(RowSelection rows) {
        losses.add(rows);
        return this;
    }

    /** A check, in the sense of {@link Checks}, on what else the database holds. */
    StepDraft guardedBy(String check) {
        guards.add(check);
        return this;
    }

    /** Says that a change refers to this constraint by its name. */
    StepDraft naming(LiveTable table, LiveTable.Constraint constraint) {
        adoptions.add(AdoptedConstraints.of(table.name(), constraint));
        return this;
    }

    StepDraft doing(ReversibleChange change) {
        changes.add(change);
        return this;
    }

    StepDraft doing(Phase phase, List<String> sql, List<String> undo) {
        return doing(new ReversibleChange(phase, description, sql, undo));
    }

    StepDraft doing(Phase phase, String sql, String undo) {
        return doing(phase, List.of(sql), List.of(undo));
    }

    /** For a step that only the snapshot records. */
    StepDraft doingNothing() {
        return doing(Phase.COLUMNS, List.of(), List.of());
    }

    /** What a guard found makes the step blocked. */
    public void block(String complaint) {
        grade = Grade.BLOCKED;
        note(complaint + ", which the schemas do not declare");
        note("drop that first, and create it again afterwards; " + BY_HAND);
    }

    public TableSpec.Name table() {
        return table;
    }

    public Grade grade() {
        return grade;
    }

    public String description() {
        return description;
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    public List<RowSelection> obstacles() {
        return obstacles;
    }

    public List<RowSelection> losses() {
        return losses;
    }

    public List<String> guards() {
        return guards;
    }

    public List<String> adoptions() {
        return adoptions;
    }

    public List<ReversibleChange> changes() {
        return changes;
    }
}
