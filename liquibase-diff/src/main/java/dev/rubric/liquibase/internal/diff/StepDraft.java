package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.sql.AdoptedConstraints;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.SessionGuards;
import dev.rubric.liquibase.internal.sql.StepGuard;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A step in the making: what it says, what must hold before it, and the changes that carry it out. */
public final class StepDraft {
    static final String REWRITES = "rewrites the table, which is locked meanwhile";
    static final String PARTITIONS_LOCKED = "the table is partitioned, so writes to it wait meanwhile";
    static final String BREAKS_OLD_NODES = "breaks nodes that still run the old schemas";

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
    private boolean countable = true;
    private final Set<String> notes = new LinkedHashSet<>();
    private final List<RowSelection> obstacles = new ArrayList<>();
    private final List<RowSelection> losses = new ArrayList<>();
    private final Set<StepGuard> guards = new LinkedHashSet<>();
    private final Set<String> named = new TreeSet<>();
    private final Set<TableSpec.Name> reads = new HashSet<>();
    private final List<String> adoptions = new ArrayList<>();
    private final List<String> trials = new ArrayList<>();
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
        return reading(rows.table());
    }

    /** Statements that must run before the rows are checked, in the same transaction. They write nothing. */
    StepDraft preparedBy(List<String> statements) {
        trials.addAll(statements);
        return this;
    }

    StepDraft discarding(RowSelection rows) {
        losses.add(rows);
        return reading(rows.table());
    }

    StepDraft guardedBy(StepGuard guard) {
        guards.add(guard);
        return this;
    }

    /** Says that a statement names this table, which must be there already. */
    StepDraft using(TableSpec.Name existing) {
        guards.addAll(SessionGuards.inOwnSchema(existing));
        return this;
    }

    /** Says that a statement must see every row of this table. */
    StepDraft reading(TableSpec.Name existing) {
        reads.add(existing);
        return using(existing).guardedBy(SessionGuards.seesEveryRow(existing));
    }

    /** Says that a change drops this constraint by its name. */
    StepDraft naming(LiveTable table, LiveTable.Constraint constraint) {
        named.add(constraint.name());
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

    void amend(UnaryOperator<ReversibleChange> amendment) {
        changes.replaceAll(amendment);
    }

    /** The rollback finds the table under its new name, and must find no other. */
    void undoneInOwnSchema() {
        amend(change -> change.undo().isEmpty() ? change : change.guardedWhenUndone(SessionGuards.inOwnSchema(table)));
    }

    /** What a guard found makes the step blocked. */
    public void block(StepGuard guard, String finding) {
        grade = Grade.BLOCKED;
        countable &= guard.kind() != StepGuard.Kind.SESSION;
        note(finding).note(guard.fix());
    }

    /** The user answers for what the guard finds, here or wherever the file runs. */
    public void overrule(StepGuard guard, List<String> findings) {
        guards.remove(guard);
        findings.forEach(finding -> note(finding + ", which may fail from now on"));
    }

    /** Whether this session sees the rows that a count would need. */
    public boolean isCountable() {
        return countable;
    }

    Set<String> droppedConstraints() {
        return named;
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

    public List<StepGuard> guards() {
        return List.copyOf(guards);
    }

    public List<String> trials() {
        return trials;
    }

    public List<String> adoptions() {
        return adoptions;
    }

    /** The tables whose rows it must see. */
    public Set<TableSpec.Name> reads() {
        return reads;
    }

    /** Those in the transactions that change tables under their locks may read whatever the step does. */
    public List<ReversibleChange> changes() {
        return changes.stream()
                .map(change -> change.phase().compareTo(Phase.CONSTRAIN) <= 0 || change.phase() == Phase.RETIRE
                        ? change.reading(reads)
                        : change)
                .toList();
    }
}
