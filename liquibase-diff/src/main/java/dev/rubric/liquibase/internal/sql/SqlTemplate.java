package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQL with places such as <code>{table}</code>. Unlike a format string, it leaves SQL's own percent signs alone. */
record SqlTemplate(String text, Map<String, String> values) {
    private static final Pattern PLACE = Pattern.compile("\\{([a-z][A-Za-z]*)}");

    private static final String FAMILY = "ARRAY(WITH RECURSIVE family(member) AS (SELECT %s::oid UNION SELECT inhrelid"
            + " FROM pg_inherits JOIN family ON inhparent = member) TABLE family)";

    /** Fills {@code table}, its {@code oid}, and {@code family}: the oids of the table, its partitions and its heirs. */
    static SqlTemplate on(TableSpec.Name table, String text) {
        String oid = Ddl.oid(table);
        return new SqlTemplate(text, Map.of("table", table.sql(), "oid", oid, "family", FAMILY.formatted(oid)))
                .withText("place", table.toString());
    }

    /** Also fills {@code column}, as a literal. */
    static SqlTemplate on(TableSpec.Name table, String column, String text) {
        return on(table, text).withText("column", column).withText("place", table + "." + column);
    }

    /** The text that goes into a place is never searched for further places. */
    SqlTemplate with(String place, String sql) {
        Map<String, String> more = new HashMap<>(values);
        more.put(place, sql);
        return new SqlTemplate(text, more);
    }

    SqlTemplate withText(String place, String literal) {
        return with(place, SqlText.quoted(literal));
    }

    String sql() {
        return PLACE.matcher(text)
                .replaceAll(
                        place -> Matcher.quoteReplacement(requireNonNull(values.get(place.group(1)), place.group())));
    }
}
