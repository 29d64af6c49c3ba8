package dev.rubric.internal.model;

import dev.rubric.Bytes;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Locale;
import java.util.UUID;

/** The built-in types. {@code bigint} is {@link #INT} and {@code text} is {@link #STRING}. */
public enum Scalar implements Type {
    INT(Long.class, "int8"),
    FLOAT(Double.class, "float8"),
    DECIMAL(BigDecimal.class, "numeric"),
    MONEY(BigDecimal.class, "numeric"),
    BOOL(Boolean.class, "bool"),
    STRING(String.class, "text"),
    EMAIL(String.class, "text"),
    URL(String.class, "text"),
    PHONE(String.class, "text"),
    SLUG(String.class, "text"),
    ULID(String.class, "text"),
    ZIP(String.class, "text"),
    UUID(UUID.class, "uuid"),
    DATE(LocalDate.class, "date"),
    TIME(LocalTime.class, "time"),
    DATETIME(Instant.class, "timestamptz"),
    BYTES(Bytes.class, "bytea"),
    JSON(Object.class, "jsonb"),
    ANY(Object.class, "jsonb");

    private final Class<?> javaType;
    private final String sqlName;

    Scalar(Class<?> javaType, String sqlName) {
        this.javaType = javaType;
        this.sqlName = sqlName;
    }

    public Class<?> javaType() {
        return javaType;
    }

    /** The catalog's name of its usual column type. */
    public String sqlName() {
        return sqlName;
    }

    /** Its name in a schema file. */
    public String keyword() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isText() {
        return javaType == String.class;
    }

    public boolean isDecimal() {
        return javaType == BigDecimal.class;
    }

    public boolean isNumber() {
        return this == INT || this == FLOAT || isDecimal();
    }

    public boolean isTemporal() {
        return this == DATE || this == TIME || this == DATETIME;
    }

    public boolean isJson() {
        return this == JSON || this == ANY;
    }
}
