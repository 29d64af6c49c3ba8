package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.value.Json;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the types that schemas name are in one database. */
public final class TypeCatalog {
    /** The comment on a type or a database schema that Rubric made, and so may drop. */
    public static final String OURS = "'Created by Rubric'";

    private static final String FACTS = """
            SELECT t.oid, format_type(t.oid, -1), n.nspname = current_schema(),
                obj_description(t.oid, 'pg_type') = %s, (SELECT collname FROM pg_collation WHERE oid = typcollation)
            FROM pg_type t JOIN pg_namespace n ON n.oid = typnamespace WHERE t.oid = %s""";

    /**
     * A type that the database has.
     *
     * @param near whether its name leads straight to it, and not further along the search path
     * @param ours whether Rubric made it
     * @param collation the one that a column of it has by itself
     */
    public record Found(
            LiveType type,
            boolean near,
            boolean ours,
            @Nullable String collation) {}

    private final Map<SqlType, Found> found = new HashMap<>();

    private TypeCatalog() {}

    /** It asks nothing about the built-in types that have a Java type. */
    public static TypeCatalog read(Connection connection, Collection<SqlType> declared) throws SQLException {
        TypeCatalog catalog = new TypeCatalog();
        Set<SqlType> types = new LinkedHashSet<>(declared);
        declared.forEach(type -> types.add(type.element()));
        for (SqlType type : types) {
            if (type.element().scalar().isEmpty()) {
                catalog.lookUp(connection, type);
            }
        }
        return catalog;
    }

    private void lookUp(Connection connection, SqlType type) throws SQLException {
        Optional<String> oid =
                TrialQuery.text(connection, "SELECT to_regtype(" + SqlText.quoted(type.toString()) + ")::oid");
        if (oid.isEmpty()) {
            return;
        }
        Optional<String> modified = withModifiers(connection, type);
        TypeReader reader = new TypeReader();
        try (Statement statement = connection.createStatement()) {
            try (ResultSet rows = statement.executeQuery(TypeReader.query("SELECT " + oid.get() + "::oid"))) {
                while (rows.next()) {
                    reader.add(rows);
                }
            }
            try (ResultSet row = statement.executeQuery(FACTS.formatted(OURS, oid.get()))) {
                row.next();
                found.put(
                        type,
                        new Found(
                                reader.type(row.getLong(1), modified.orElse(row.getString(2))),
                                row.getBoolean(3) || type.nameParts().size() > 1,
                                row.getBoolean(4),
                                row.getString(5)));
            }
        }
    }

    /** Before version 17, only the planner prints a type with the modifiers that it was given. */
    private static Optional<String> withModifiers(Connection connection, SqlType type) throws SQLException {
        if (!type.toString().contains("(") && !type.name().startsWith("interval ")) {
            return Optional.empty();
        }
        return TrialQuery.text(connection, "EXPLAIN (VERBOSE, FORMAT JSON) SELECT NULL::" + type)
                .map(Pattern.compile("\"NULL::((?:[^\"\\\\]|\\\\.)*+)\"")::matcher)
                .filter(Matcher::find)
                .map(output -> String.valueOf(Json.readStored('"' + output.group(1) + '"')));
    }

    public Optional<Found> find(SqlType type) {
        return Optional.ofNullable(found.get(type));
    }

    public boolean lacks(SqlType type) {
        return type.element().scalar().isEmpty() && !found.containsKey(type);
    }

    /** One that the database lacks counts as a type held as text. */
    public LiveType resolve(SqlType type) {
        return find(type).map(Found::type).orElseGet(() -> assume(type, List.of()));
    }

    /** A type that is not read from the database; with labels, an enum or an array of one. */
    public static LiveType assume(SqlType type, List<String> labels) {
        String sql = type.toString();
        if (type.isArray()) {
            LiveType element = assume(type.element(), labels);
            return new LiveType(LiveType.Kind.ARRAY, sql, sql, element, List.of(), false, null, List.of());
        }
        LiveType.Kind kind = labels.isEmpty() ? LiveType.Kind.OTHER : LiveType.Kind.ENUM;
        return new LiveType(kind, sql, sql, null, labels, false, null, List.of());
    }

    /** The one spelling of a type, by which two can be compared. */
    public static SqlType spelling(LiveType type) {
        return SqlType.parse(type.printed().replaceFirst("^.+[.](?=citext(\\[])?$)", ""))
                .map(parsed -> parsed.isArray()
                        ? CatalogReader.canonical(parsed.element()).array()
                        : CatalogReader.canonical(parsed))
                .orElseGet(() -> SqlType.of(type.printed()));
    }

    /** The type of each single value: what lies under any domains and arrays. */
    public static LiveType leaf(LiveType type) {
        LiveType inner = type.inner();
        return inner == null ? type : leaf(inner);
    }

    /** Whether it, or its element, is a domain. */
    public static boolean hasDomain(LiveType type) {
        LiveType inner = type.inner();
        return type.kind() == LiveType.Kind.DOMAIN || (inner != null && hasDomain(inner));
    }

    /** The spelling of the same type without any domain. */
    public static SqlType bare(LiveType type) {
        SqlType leaf = spelling(leaf(type));
        return type.base().kind() == LiveType.Kind.ARRAY ? leaf.array() : leaf;
    }
}
