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
    AS_JSONB("cast(?1 as jsonb)", String.class),
    AS_TEXT("cast(?1 as text)", String.class),
    /** A domain as its base type, since one over an enum has no operators. The planner drops the CASE. */
    AS_BASE("(case when true then ?1 end)", String.class),
    /** The second with the type of the first. An operator alone would take a row for any record, and a regclass for a number. */
    TYPED("(case when false then ?1 else ?2 end)", String.class),
    AMONG_TYPED("(?1 = any(case when false then array[?1] else ?2 end))", Boolean.class),
    /** The second as the type of the first spells it. */
    RESPELT("cast(case when false then ?1 else ?2 end as text)", String.class),
    /** As it is read, which a cast to text is not: that adds a mask to an inet. */
    PRINTED("(case when ?1 is not null then concat(?1) end)", String.class),
    HOLDS("(?1 @> ?2)", Boolean.class),
    /** For H2, where an array is text with each element in quotes. */
    HOLDS_TEXT("(locate(',' || ?2 || ',', ',' || substring(?1 from 2 for length(?1) - 2) || ',') > 0)", Boolean.class);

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
