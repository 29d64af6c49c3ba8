package dev.rubric.jpa.internal.query;

import java.math.BigDecimal;
import java.util.Locale;

/** The SQL that filters need and JPQL cannot say. */
enum SqlFunction {
    AMONG("(?1 = any(?2))", Boolean.class),
    BY_CODE_POINT("?1 collate \"C\"", String.class),
    /** Keeps a parameter from taking the type of the column that it faces. */
    DECIMAL("(?1)", BigDecimal.class),
    /** As {@link #DECIMAL}, for JSON text. */
    JSON("(?1)", String.class),
    AS_JSONB("cast(?1 as jsonb)", String.class);

    final String functionName = "rubric_" + name().toLowerCase(Locale.ROOT);
    final String pattern;
    final Class<?> type;

    SqlFunction(String pattern, Class<?> type) {
        this.pattern = pattern;
        this.type = type;
    }

    /** In the syntax that a unit in strict JPA compliance accepts too. */
    String of(String... arguments) {
        return "function('" + functionName + "' as " + type.getSimpleName() + ", " + String.join(", ", arguments) + ")";
    }
}
