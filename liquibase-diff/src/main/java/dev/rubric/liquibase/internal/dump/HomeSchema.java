package dev.rubric.liquibase.internal.dump;

import dev.rubric.liquibase.internal.dump.SqlToken.Kind;
import dev.rubric.liquibase.internal.run.PlainStatements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The database schema that the dump's declared tables lie in. Its name is taken off what the dump creates there, so that
 * the file, like every other, works on whichever schema is current. An extension's types and functions keep it.
 */
final class HomeSchema {
    private static final String TABLE = "CREATE (UNLOGGED )?TABLE";
    private static final String BUILT_IN = "SELECT %s FROM %s WHERE %s = 'pg_catalog'::regnamespace";

    /** A column's definition takes these for types, though the catalog has none of them. */
    private static final Set<String> SERIALS =
            Set.of("smallserial", "serial", "bigserial", "serial2", "serial4", "serial8");

    private final String name;
    private final Set<String> created = new HashSet<>();

    private record QualifiedName(String schema, String name) {}

    HomeSchema(List<DumpStatement> statements, Set<String> declaredTables, Connection connection) throws SQLException {
        String current =
                PlainStatements.texts(connection, "SELECT current_schema()").get(0);
        Map<String, Long> tables = statements.stream()
                .filter(statement -> statement.begins(TABLE))
                .flatMap(statement -> subject(statement).stream())
                .filter(table -> declaredTables.contains(table.name))
                .collect(Collectors.groupingBy(QualifiedName::schema, TreeMap::new, Collectors.counting()));
        this.name = Stream.concat(Stream.of(current, "public"), tables.keySet().stream())
                .max(Comparator.comparing(schema -> tables.getOrDefault(schema, 0L)))
                .orElseThrow();
        // Without its schema, such a name would mean PostgreSQL's own.
        Set<String> shadowed = new HashSet<>();
        addCreated(statements, "CREATE (TYPE|DOMAIN)", SERIALS, shadowed);
        addCreated(
                statements, "CREATE|ALTER TABLE", builtIn(connection, "relname", "pg_class", "relnamespace"), shadowed);
        addCreated(
                statements,
                "CREATE (TYPE|DOMAIN)",
                builtIn(connection, "typname", "pg_type", "typnamespace"),
                shadowed);
        addCreated(
                statements,
                "CREATE (FUNCTION|PROCEDURE|AGGREGATE)",
                builtIn(connection, "proname", "pg_proc", "pronamespace"),
                shadowed);
        addCreated(
                statements,
                "CREATE COLLATION",
                builtIn(connection, "collname", "pg_collation", "collnamespace"),
                shadowed);
        addCreated(
                statements,
                "CREATE TEXT SEARCH",
                builtIn(connection, "cfgname", "pg_ts_config", "cfgnamespace"),
                shadowed);
        created.removeAll(shadowed);
    }

    private static Set<String> builtIn(Connection connection, String column, String catalog, String schema)
            throws SQLException {
        return new HashSet<>(PlainStatements.texts(connection, BUILT_IN.formatted(column, catalog, schema)));
    }

    private void addCreated(List<DumpStatement> statements, String kind, Set<String> builtIn, Set<String> shadowed) {
        for (DumpStatement statement : statements) {
            if (statement.begins(kind)) {
                subject(statement)
                        .filter(subject -> subject.schema.equals(name))
                        .ifPresent(subject -> (builtIn.contains(subject.name) ? shadowed : created).add(subject.name));
                List<SqlToken> words = statement.words();
                for (int i = 1; i + 3 < words.size(); i++) {
                    if (words.get(i - 1).is("sequence")
                            && words.get(i).is("name")
                            && words.get(i + 2).is(".")) {
                        created.add(words.get(i + 3).value());
                    } else if (words.get(i).is("index") && words.get(i + 2).is("on")) {
                        created.add(words.get(i + 1).value());
                    } else if (words.get(i - 1).is("add") && words.get(i).is("constraint")) {
                        created.add(words.get(i + 1).value());
                    }
                }
            }
        }
    }

    /** The first name with a schema, which is that of what a statement creates or of its table. */
    private static Optional<QualifiedName> subject(DumpStatement statement) {
        if (statement.begins("CREATE (CAST|EVENT|TRANSFORM|ACCESS|FOREIGN DATA)")) {
            return Optional.empty();
        }
        List<SqlToken> words = statement.words();
        return IntStream.range(1, words.size() - 1)
                .filter(i -> words.get(i).is(".") && words.get(i + 1).isName())
                .mapToObj(i -> new QualifiedName(
                        words.get(i - 1).value(), words.get(i + 1).value()))
                .findFirst();
    }

    String name() {
        return name;
    }

    /** Makes the names of a rollback's statement local as well, whichever schema the scratch database put them in. */
    String local(String sql, String scratchSchema) {
        List<SqlToken> tokens = new ScriptSplitter("", sql).tokens();
        return new DumpStatement(0, strip(tokens, scratchSchema, created)).sql();
    }

    DumpStatement local(DumpStatement statement) {
        Set<String> names = created;
        List<SqlToken> words = statement.words();
        for (int i = 1; i + 2 < words.size(); i++) {
            // The name of a WITH query would hide a table's.
            boolean named = words.get(i - 1).is("with")
                    || words.get(i - 1).is("recursive")
                    || words.get(i - 1).is(",");
            if (named
                    && words.get(i + 1).is("as")
                    && names.contains(words.get(i).value())) {
                names = new HashSet<>(names);
                names.remove(words.get(i).value());
            }
        }
        return new DumpStatement(statement.line(), strip(statement.tokens(), name, names));
    }

    private static List<SqlToken> strip(List<SqlToken> tokens, String schema, Set<String> names) {
        List<SqlToken> kept = new ArrayList<>();
        int next = 0;
        while (next < tokens.size()) {
            SqlToken token = tokens.get(next);
            List<SqlToken> after = tokens.subList(next + 1, Math.min(next + 4, tokens.size()));
            if (token.isName()
                    && token.value().equals(schema)
                    && after.size() > 1
                    && after.get(0).is(".")
                    && names.contains(after.get(1).value())) {
                kept.add(after.get(1));
                next += 3;
                continue;
            } else if (token.kind() == Kind.STRING
                    && after.size() == 3
                    && after.get(0).is(":")
                    && after.get(2).value().matches("reg(class|type|proc|procedure|config)")) {
                String object = strip(new ScriptSplitter("", token.value()).tokens(), schema, names).stream()
                        .map(SqlToken::text)
                        .collect(Collectors.joining());
                token = new SqlToken(Kind.STRING, "'" + object.replace("'", "''") + "'");
            }
            kept.add(token);
            next++;
        }
        return kept;
    }
}
