package dev.rubric.liquibase;

import java.util.List;

/** One step of a {@link Plan}. */
public final class Step {
    private final String table;
    private final Risk risk;
    private final String description;
    private final List<String> notes;
    private final long rowsInTheWay;
    private final List<String> sampleKeys;

    Step(String table, Risk risk, String description, List<String> notes, long rowsInTheWay, List<String> sampleKeys) {
        this.table = table;
        this.risk = risk;
        this.description = description;
        this.notes = List.copyOf(notes);
        this.rowsInTheWay = rowsInTheWay;
        this.sampleKeys = List.copyOf(sampleKeys);
    }

    /** The table's name, as it is after any rename. */
    public String table() {
        return table;
    }

    public Risk risk() {
        return risk;
    }

    public String description() {
        return description;
    }

    /** What else to know: that it rewrites the table or breaks running nodes, a likely rename, a fix. */
    public List<String> notes() {
        return notes;
    }

    /** The stored rows that would stop a lossy step, or lose a value to a destructive one. */
    public long rowsInTheWay() {
        return rowsInTheWay;
    }

    /** The keys of the first few of those rows. */
    public List<String> sampleKeys() {
        return sampleKeys;
    }

    @Override
    public String toString() {
        return risk + ": " + description;
    }
}
