package dev.rubric.jpa.internal.query;

import dev.rubric.internal.column.NestedForm;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    AS_PRINTED("cast(case when false then ?1 else ?2 end as text)", String.class),
    /** As it is read, which a cast to text is not: that adds a mask to an inet. */
    PRINTED("(case when ?1 is not null then concat(?1) end)", String.class),
    HOLDS("(?1 @> ?2)", Boolean.class),
    MATCHES("(?1 ~ ?2)", Boolean.class),
    MATCHES_ANY_CASE("(?1 ~* ?2)", Boolean.class),
    PLUS("(coalesce(?1, 0) + ?2)", null),
    SUM("sum(?1)", BigDecimal.class),
    AVERAGE("avg(?1)", BigDecimal.class),
    /** By way of its text, a real counts as the number that a record shows. */
    WIDENED("cast(cast(?1 as varchar) as double precision)", Double.class),
    FLOAT_SUM("sum(?1)", Double.class),
    FLOAT_AVERAGE("avg(?1)", Double.class),
    /** With the CASE of {@link #AS_BASE}. */
    LEAST("min(case when true then ?1 end)", null),
    GREATEST("max(case when true then ?1 end)", null),
    /** For H2, where an array is text with each element in quotes. */
    HOLDS_TEXT("(locate(',' || ?2 || ',', ',' || substring(?1 from 2 for length(?1) - 2) || ',') > 0)", Boolean.class);

    final String functionName = "rubric_" + name().toLowerCase(Locale.ROOT);
    final String pattern;

    /** Null for that of its first argument. */
    final @Nullable Class<?> type;

    SqlFunction(String pattern, @Nullable Class<?> type) {
        this.pattern = pattern;
        this.type = type;
    }

    /** In the syntax that a unit in strict JPA compliance accepts too. */
    String of(String... arguments) {
        return call(functionName, type, List.of(arguments));
    }

    static String nameOf(NestedForm form) {
        return "rubric_nested_" + form.name().toLowerCase(Locale.ROOT);
    }

    /** To JPQL, every nested value is text. The texts are constants, so that an index on the expression matches. */
    static String nested(NestedForm form, String object, List<String> texts) {
        Stream<String> constants = texts.stream().map(text -> "'" + text.replace("'", "''") + "'");
        return call(
                nameOf(form),
                String.class,
                Stream.concat(Stream.of(object), constants).toList());
    }

    private static String call(String name, @Nullable Class<?> type, List<String> arguments) {
        return "function('" + name + "'" + (type == null ? "" : " as " + type.getSimpleName()) + ", "
                + String.join(", ", arguments) + ")";
    }
}
