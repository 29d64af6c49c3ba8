package dev.rubric;

/**
 * The types of the schema language, in which {@code bigint} is {@link #INT} and {@code text} is {@link #STRING}. A later
 * release may add constants.
 */
public enum ValueType {
    INT,
    FLOAT,
    DECIMAL,
    MONEY,
    BOOL,
    STRING,
    EMAIL,
    URL,
    PHONE,
    SLUG,
    ULID,
    ZIP,
    UUID,
    DATE,
    TIME,
    DATETIME,
    BYTES,
    JSON,
    ANY,
    /** See {@link ValueDescriptor#members}. */
    ENUM,
    /** See {@link ValueDescriptor#item}. */
    LIST,
    /** See {@link ValueDescriptor#nested}. */
    NESTED;

    /** Whether it is a string, with or without a format. */
    public boolean isText() {
        return switch (this) {
            case STRING, EMAIL, URL, PHONE, SLUG, ULID, ZIP -> true;
            default -> false;
        };
    }

    public boolean isNumber() {
        return this == INT || this == FLOAT || this == DECIMAL || this == MONEY;
    }

    public boolean isTemporal() {
        return this == DATE || this == TIME || this == DATETIME;
    }

    /** Whether it is {@link #JSON} or {@link #ANY}. */
    public boolean isJson() {
        return this == JSON || this == ANY;
    }
}
