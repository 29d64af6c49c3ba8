package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.map;

import dev.rubric.Schemas;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Orders that own lines with parts, memos, a note and links to tags, and what plain SQL says of them. */
final class OrderTrees {
    static final Schemas SCHEMAS = Schemas.parse("""
            @schema Order {
                id:    int
                code:  string(unique)
                title: string
                lines: hasMany(Line, owned, orderBy: position)
                memos: hasMany(Memo, owned)
                note:  hasOne(Note, owned)
                tags:  hasMany(Tag, through: OrderTag, owned)
                @version
            }
            @schema Line {
                id:       int
                order:    belongsTo(Order, required)
                position: int(required)
                price:    int(required, min: 0)
                tag:      belongsTo(Tag)
                parts:    hasMany(Part, owned, orderBy: name)
                @unique(position, orderId, deferrable)
            }
            @schema Part { id: uuid, line: belongsTo(Line, required), name: string(required, max: 5, unique: lineId) }
            @schema Memo { id: int, order: belongsTo(Order, required), body: string(required) }
            @schema Note { id: int, order: belongsTo(Order, required, unique), body: string(required, max: 10) }
            @schema Tag { id: int(auto: false), name: string }
            @schema OrderTag { order: belongsTo(Order, required), tag: belongsTo(Tag, required), @primary(orderId, tagId) }
            """);

    /** What {@link #state} says of {@link #whole}. */
    static final String WHOLE = "lines 1 5, 2 6, 3 7; parts 1 a, 1 b, 3 c; memos m, n; note hello; tags 1, 2";

    private static final List<String> TABLES = List.of("parts", "lines", "memos", "notes", "order_tags", "orders");

    private OrderTrees() {}

    static Map<String, Object> order(String code, Object... entries) {
        Map<String, Object> order = map(entries);
        order.put("code", code);
        return order;
    }

    static Map<String, Object> line(int position, int price, Object... entries) {
        Map<String, Object> line = map(entries);
        line.putAll(Map.of("position", position, "price", price));
        return line;
    }

    static Map<String, Object> part(String name) {
        return Map.of("name", name);
    }

    static Map<String, Object> whole(String code) {
        List<Object> lines = List.of(
                line(1, 5, "parts", List.of(part("a"), part("b"))),
                line(2, 6),
                line(3, 7, "parts", List.of(part("c"))));
        List<Object> memos = List.of(map("body", "m"), map("body", "n"));
        return order(code, "lines", lines, "memos", memos, "note", map("body", "hello"), "tags", List.of(1, 2));
    }

    /** Leaves no order, and the tags 1 to 3. */
    static void reset(Database database) {
        TABLES.forEach(table -> rows(database, "DELETE FROM " + table));
        rows(database, "DELETE FROM tags; INSERT INTO tags (id, name) VALUES (1, 'X'), (2, 'Y'), (3, 'Z')");
    }

    /** All that the order owns. */
    static String state(Database database, String code) {
        String of = " JOIN orders o ON o.id = order_id WHERE o.code = '" + code + "' ORDER BY ";
        return "lines %s; parts %s; memos %s; note %s; tags %s"
                .formatted(
                        rows(database, "SELECT position, price FROM lines" + of + 1),
                        rows(database, "SELECT position, name FROM parts JOIN lines l ON l.id = line_id" + of + "1, 2"),
                        rows(database, "SELECT body FROM memos" + of + 1),
                        rows(database, "SELECT body FROM notes" + of + 1),
                        rows(database, "SELECT tag_id FROM order_tags" + of + 1));
    }

    static long version(Database database, String code) {
        return Long.parseLong(rows(database, "SELECT version FROM orders WHERE code = '" + code + "'"));
    }

    /** Changes with any write of a row on PostgreSQL, even of the values that it had. */
    static List<String> rowVersions(Database database) {
        return TABLES.stream()
                .map(table -> rows(database, "SELECT ctid, xmin FROM " + table + " ORDER BY 1"))
                .toList();
    }

    /** The result as text. Words in lower case are names, and are quoted for H2's sake. */
    static String rows(Database database, String sql) {
        return table(database, sql).stream()
                .map(row -> row.values().stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .collect(Collectors.joining(", "));
    }

    static List<Map<String, Object>> table(Database database, String sql) {
        try (Connection connection = database.pool.getConnection();
                Statement statement = connection.createStatement()) {
            List<Map<String, Object>> found = new ArrayList<>();
            if (statement.execute(sql.replaceAll("(?<!['\\w])[a-z][a-z_]*\\b", "\"$0\""))) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    Map<String, Object> row = new LinkedHashMap<>();
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        String name = result.getMetaData().getColumnLabel(i);
                        row.put(row.containsKey(name) ? name + i : name, result.getObject(i));
                    }
                    found.add(row);
                }
            }
            return found;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
