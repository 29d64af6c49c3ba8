package dev.rubric.liquibase;

import java.util.List;

/** How a database stands to the changelog and the schemas. {@link #toString} lays it out for a terminal. */
public final class Status {
    private final List<String> applied;
    private final List<String> pending;
    private final List<String> edited;
    private final List<String> unknown;
    private final Plan drift;

    Status(List<String> applied, List<String> pending, List<String> edited, List<String> unknown, Plan drift) {
        this.applied = List.copyOf(applied);
        this.pending = List.copyOf(pending);
        this.edited = List.copyOf(edited);
        this.unknown = List.copyOf(unknown);
        this.drift = drift;
    }

    /** The files whose changesets have all run. */
    public List<String> applied() {
        return applied;
    }

    /** The files with a changeset still to run. */
    public List<String> pending() {
        return pending;
    }

    /** The files with a changeset that has changed since it ran. */
    public List<String> edited() {
        return edited;
    }

    /** The files of Rubric's that have run and that this changelog lacks: the database is ahead, or of another branch. */
    public List<String> unknown() {
        return unknown;
    }

    /** What differs between the database and the schemas, with no rows counted. It includes what is pending. */
    public Plan drift() {
        return drift;
    }

    /** Whether nothing is pending, edited, unknown or different. */
    public boolean isInStep() {
        return pending.isEmpty() && edited.isEmpty() && unknown.isEmpty() && drift.isEmpty();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        applied.forEach(file -> text.append(edited.contains(file) ? "" : "applied  " + file + "\n"));
        edited.forEach(file ->
                text.append("edited   " + file + "  (since it was applied: restore it, or run `rubric repair`)\n"));
        unknown.forEach(file -> text.append("unknown  " + file + "  (applied, but not in this changelog)\n"));
        pending.forEach(file -> text.append("pending  " + file + "\n"));
        if (drift.isEmpty()) {
            drift.notes().forEach(note -> text.append("note: " + note + "\n"));
        }
        if (isInStep()) {
            return text + "The database, the changelog and the schemas are in step.";
        }
        if (!drift.isEmpty()) {
            text.append(pending.isEmpty() ? "\nDrift from the schemas:\n\n" : "\nStill to change:\n\n")
                    .append(drift)
                    .append('\n');
        }
        if (!pending.isEmpty()) {
            boolean blocked = drift.steps().stream().anyMatch(step -> step.risk() == Risk.BLOCKED);
            text.append(
                    blocked
                            ? "`rubric migrate` may stop at a blocked step. Its note gives the fix."
                            : "Run `rubric migrate` to apply what is pending.");
        } else if (!drift.isEmpty()) {
            text.append(
                    "If the schemas changed, run `rubric make NAME`. If the database did, `rubric plan --sql` fixes it.");
        }
        return text.toString().strip();
    }
}
