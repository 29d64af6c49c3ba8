package dev.rubric.jpa;

/**
 * What became of the rows of a table-sized write. Each row is counted once.
 *
 * @param unchanged rows that were already stored as given, and rows that an update or a delete did not find
 * @param rejected rows that went to {@link BulkOptions#rejectsTo}
 */
public record WriteResult(long inserted, long updated, long deleted, long unchanged, long rejected) {
    /** The rows that were given. */
    public long total() {
        return affected() + unchanged + rejected;
    }

    /** The rows that changed the table. */
    public long affected() {
        return inserted + updated + deleted;
    }
}
