package dev.rubric.liquibase;

import java.nio.file.Path;

/** What {@link Migrations#make} wrote. */
public final class Migration {
    private final Path file;
    private final Plan plan;

    Migration(Path file, Plan plan) {
        this.file = file;
        this.plan = plan;
    }

    /** The new changelog. Its snapshot lies beside it. */
    public Path file() {
        return file;
    }

    /** Its steps. No rows are counted, since {@code make} sees no live database. */
    public Plan plan() {
        return plan;
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
