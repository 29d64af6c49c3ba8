package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Tells which columns a {@code BEFORE INSERT} trigger may fill. To be wrong about one that it does not fill is the
 * lesser harm, since the database then refuses the missing value itself.
 */
final class InsertTriggers {
    /** The type's bits are: for each row, before, insert. */
    private static final String QUERY = """
            SELECT n.nspname, c.relname, p.proname, l.lanname, p.prosrc, t.tgargs
            FROM pg_trigger t JOIN pg_class c ON c.oid = coalesce(pg_partition_root(t.tgrelid), t.tgrelid)
            JOIN pg_namespace n ON n.oid = c.relnamespace
            JOIN pg_proc p ON p.oid = t.tgfoid JOIN pg_language l ON l.oid = p.prolang
            WHERE t.tgtype & 7 = 7 AND t.tgenabled IN ('O', 'A')""";

    private static final Pattern COMMENT = Pattern.compile("--[^\\n]*|/\\*.*?\\*/", Pattern.DOTALL);

    private record Trigger(boolean plpgsql, String source, List<String> arguments) {}

    private final Map<TableSpec.Name, List<Trigger>> triggers = new HashMap<>();

    InsertTriggers(Connection connection, LiveCatalog catalog) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(QUERY)) {
            while (rows.next()) {
                List<String> arguments = List.of(new String(rows.getBytes(6), StandardCharsets.UTF_8).split("\0", -1));
                // Its other arguments are the columns that it reads.
                boolean fillsFirst = rows.getString(3).startsWith("tsvector_update_trigger");
                triggers.computeIfAbsent(
                                catalog.resolve(new TableSpec.Name(rows.getString(1), rows.getString(2))),
                                table -> new ArrayList<>())
                        .add(new Trigger(
                                rows.getString(4).equals("plpgsql"),
                                COMMENT.matcher(rows.getString(5)).replaceAll(" "),
                                fillsFirst ? arguments.subList(0, 1) : arguments));
            }
        }
    }

    boolean fill(TableSpec.Name table, String column) {
        return triggers.getOrDefault(table, List.of()).stream()
                .anyMatch(trigger -> trigger.arguments.contains(column)
                        || writing(trigger, column).matcher(trigger.source).find());
    }

    private static Pattern writing(Trigger trigger, String column) {
        String name = "\"?" + Pattern.quote(column.replace("\"", "\"\"")) + "\"?(?![\\w$])";
        String field = "\"?new\"?\\s*\\.\\s*" + name;
        String statement = "(?:;|\\b(?:begin|then|else|loop)\\b)\\s*";
        String assigned = statement + field + "\\s*:?=|\\binto\\s+(?:strict\\s+)?(?:[\\w.\"]+\\s*,\\s*)*" + field;
        return Pattern.compile(trigger.plpgsql ? assigned : "(?<![\\w$])" + name, Pattern.CASE_INSENSITIVE);
    }
}
