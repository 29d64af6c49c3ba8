package dev.rubric.internal.model;

import dev.rubric.Bytes;
import dev.rubric.ValueType;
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
    private final ValueType valueType = ValueType.valueOf(name());

    Scalar(Class<?> javaType, String sqlName) {
        this.javaType = javaType;
        this.sqlName = sqlName;
    }

    /** Its constant in the public API. */
    public ValueType valueType() {
        return valueType;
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
        return valueType.isText();
    }

    public boolean isDecimal() {
        return javaType == BigDecimal.class;
    }

    public boolean isNumber() {
        return valueType.isNumber();
    }

    public boolean isTemporal() {
        return valueType.isTemporal();
    }

    public boolean isJson() {
        return valueType.isJson();
    }
}
