package dev.rubric.jpa;

/** A write was called with something that it cannot work on. Nothing was written. */
public final class MutationException extends IllegalArgumentException {
    /** An update of a record that has no key. */
    public static final String UPDATE_WITHOUT_KEY = "DB-0016";

    /** A delete of a record that has no key. */
    public static final String DELETE_WITHOUT_KEY = "DB-0017";

    /** A record or a table of another schema than the store's. */
    public static final String SCHEMA_MISMATCH = "VAL-0022";

    private static final long serialVersionUID = 1;

    private final String code;

    private MutationException(String code, String message) {
        super(message);
        this.code = code;
    }

    public static MutationException updateWithoutKey() {
        return new MutationException(UPDATE_WITHOUT_KEY, "Cannot update: record has no primary key value");
    }

    public static MutationException deleteWithoutKey() {
        return new MutationException(DELETE_WITHOUT_KEY, "Cannot delete: record has no primary key value");
    }

    public static MutationException schemaMismatch(String expected, String actual) {
        return new MutationException(SCHEMA_MISMATCH, "Schema mismatch: expected " + expected + ", got " + actual);
    }

    public String code() {
        return code;
    }
}
