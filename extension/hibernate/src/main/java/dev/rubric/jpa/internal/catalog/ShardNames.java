package dev.rubric.jpa.internal.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.ServerErrorMessage;

/**
 * Traces a shard's refusal to its table. Citus passes on a worker's message without the error's fields, so the names
 * are taken from between its quotation marks. Each has the shard's number after it, and a long one is cut short and
 * ends in its hash.
 */
final class ShardNames {
    /** With the quotation marks of each language that PostgreSQL speaks. */
    private static final Pattern QUOTED = Pattern.compile("[\"«»„“”]\\h?(.+?)\\h?[\"«»“”]");

    private static final Pattern SHARD_NUMBER = Pattern.compile("_\\d+$");

    private final Map<TableSpec.Name, TableCatalog.StoredTable> tables;
    private final Map<String, String> hashes = new HashMap<>();

    ShardNames(Map<TableSpec.Name, TableCatalog.StoredTable> tables, SqlRunner sql) throws SQLException {
        this.tables = tables;
        List<String> names = new ArrayList<>();
        tables.forEach((name, table) -> {
            names.add(name.table());
            names.addAll(table.constraints().keySet());
        });
        UnnestedRows given = new UnnestedRows();
        given.add("name", names, name -> name);
        sql.query(
                "SELECT c0, '_' || lpad(to_hex(hashname(c0)), 8, '0') FROM " + given.sql(),
                given.parameters(),
                row -> hashes.put(row.getString(1), row.getString(2)));
    }

    /** Null for an error that is no constraint's. */
    @Nullable
    ErrorPlace find(ServerErrorMessage error) {
        List<String> quoted = QUOTED.matcher(requireNonNullElse(error.getMessage(), ""))
                .results()
                .map(found -> found.group(1))
                .toList();
        if (quoted.isEmpty() || !String.valueOf(error.getSQLState()).startsWith("23")) {
            return null;
        }
        boolean ofIndex = quoted.size() == 1;
        for (Map.Entry<TableSpec.Name, TableCatalog.StoredTable> entry : tables.entrySet()) {
            TableSpec.Name name = entry.getKey();
            String schema = requireNonNullElse(name.schema(), "");
            // Only an index's name is unique among tables, and only its message lacks the table.
            if (!ofIndex && !isAmong(name.table(), quoted)) {
                continue;
            }
            if (SqlStates.NOT_NULL.equals(error.getSQLState())) {
                for (TableSpec.Column column : entry.getValue().declared().columns()) {
                    if (!ofIndex && quoted.contains(column.name())) {
                        return new ErrorPlace(schema, name.table(), null, column.name());
                    }
                }
            }
            for (String constraint : entry.getValue().constraints().keySet()) {
                if (isAmong(constraint, quoted)) {
                    return new ErrorPlace(schema, name.table(), constraint, null);
                }
            }
        }
        // A new constraint, or one of a table that no schema has. The last name is that, or the table that refers.
        String last = withoutNumber(quoted.get(quoted.size() - 1));
        return new ErrorPlace("", last, last, null);
    }

    private boolean isAmong(String name, List<String> quoted) {
        String hash = hashes.get(name);
        for (String each : quoted) {
            String bare = withoutNumber(each);
            if (each.equals(name)
                    || bare.equals(name)
                    || (hash != null
                            && bare.endsWith(hash)
                            && name.startsWith(bare.substring(0, bare.length() - hash.length())))) {
                return true;
            }
        }
        return false;
    }

    private static String withoutNumber(String name) {
        return SHARD_NUMBER.matcher(name).replaceFirst("");
    }
}
