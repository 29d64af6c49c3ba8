package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.model.SqlType;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Converts each element between two arrays, or between an array and a JSON list. A null element stays null. */
final class ListConversion {
    static final String COLLECT = "ARRAY(SELECT ";

    private ListConversion() {}

    /** The elements are collected in the built-in type {@code written}. */
    static TypeConversion of(TypeConversion each, SqlType from, SqlType to, SqlType written) {
        Optional<String> misfit = each.misfit("item");
        String converted = each.using().apply("item");
        if (from.isArray() && to.isArray() && converted.matches("item(::\\w+)*")) {
            // A cast of the whole array keeps its dimensions.
            String casts = converted.substring("item".length()).replaceAll("\\w+", "$0[]");
            return new TypeConversion(
                    list -> list + casts,
                    misfit.<UnaryOperator<String>>map(test -> list -> none(list, from, test))
                            .orElse(null),
                    each.note());
        }
        UnaryOperator<String> using = list -> {
            String array =
                    COLLECT + converted + "::" + written.name() + " FROM " + items(list, from) + " ORDER BY place)";
            return "(CASE WHEN " + list + " IS NOT NULL THEN "
                    + (to.isArray() ? array : "to_" + to.name() + "(" + array + ")") + " END)";
        };
        return new TypeConversion(
                using,
                list -> misfit.map(test -> "CASE WHEN " + isFlat(list, from) + " THEN " + none(list, from, test)
                                + " ELSE false END")
                        .orElse(isFlat(list, from)),
                each.note());
    }

    /** Taken apart and put together, any other array would lose its dimensions or its bounds. */
    private static String isFlat(String list, SqlType type) {
        return type.isArray()
                ? "coalesce(array_ndims(" + list + ") = 1 AND array_lower(" + list + ", 1) = 1, true)"
                : "jsonb_typeof(" + list + "::jsonb) = 'array'";
    }

    private static String none(String list, SqlType type, String test) {
        return "NOT EXISTS (SELECT FROM " + items(list, type) + " WHERE " + test + ")";
    }

    private static String items(String list, SqlType type) {
        // In a select list, unnest leaves a composite value whole.
        return type.isArray()
                ? "(SELECT unnest(" + list + "), generate_series(1, cardinality(" + list + "))) AS items(item, place)"
                : "(SELECT nullif(item, 'null'), place FROM jsonb_array_elements(" + list
                        + "::jsonb) WITH ORDINALITY AS listed(item, place)) AS items(item, place)";
    }
}
