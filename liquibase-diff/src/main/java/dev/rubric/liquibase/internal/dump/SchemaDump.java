package dev.rubric.liquibase.internal.dump;

import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of a dump that describe a database, and not the server or the session that it came from. */
public final class SchemaDump {
    static final String ADVICE = "make it with `pg_dump --schema-only --encoding=UTF8`, in the plain format.";

    private static final int LARGEST_MEGABYTES = 64;
    private static final String SESSION = "\\\\(RESTRICT|UNRESTRICT|CONNECT|ENCODING)|SET|RESET"
            + "|SELECT (\\* FROM )?PG_CATALOG \\. (SET_CONFIG|PG_RESTORE_\\w+)";
    private static final String SERVER = "ALTER .* OWNER TO \\S+(?= $)|ALTER DEFAULT PRIVILEGES"
            + "|(CREATE|ALTER|COMMENT ON) (DATABASE|PUBLICATION|SUBSCRIPTION|USER MAPPING)|COMMENT ON EXTENSION"
            + "|(GRANT|REVOKE) .* ON DATABASE";
    private static final String STRUCTURE = "CREATE|ALTER|COMMENT|GRANT|REVOKE|SECURITY LABEL";
    private static final List<String> HISTORY_TABLES = List.of(
            "databasechangelog", "databasechangeloglock", "flyway_schema_history", "flyway_schema_history_s_idx");
    private static final List<String> SETTINGS = List.of(
            "SET LOCAL check_function_bodies = false",
            "SET LOCAL standard_conforming_strings = on",
            "SET LOCAL xmloption = content");

    private final List<DumpStatement> statements = new ArrayList<>();
    private final HomeSchema home;

    /** The connection is asked only what PostgreSQL itself defines, and which schema is current */
    public SchemaDump(Path file, Set<String> declaredTables, Connection connection) throws IOException, SQLException {
        List<DumpStatement> all = structureIn(file);
        this.home = new HomeSchema(all, declaredTables, connection);
        SETTINGS.forEach(setting -> statements.add(statement(1, setting)));
        List<DumpStatement> local = all.stream()
                .filter(statement ->
                        !(statement.begins("COMMENT ON SCHEMA|(GRANT|REVOKE) .* ON SCHEMA") && isOfHome(statement)))
                .map(home::local)
                .toList();
        boolean homeIsNamed = local.stream()
                .anyMatch(statement -> !statement.begins("CREATE SCHEMA") && statement.names(home.name()));
        for (DumpStatement statement : local) {
            if (!statement.begins("CREATE SCHEMA")) {
                statements.add(whereItsRolesExist(statement));
            } else if (homeIsNamed || !isOfHome(statement)) {
                statements.add(statement(
                        statement.line(),
                        statement.sql().replaceFirst("(?i)SCHEMA\\s+(IF NOT EXISTS )?", "SCHEMA IF NOT EXISTS ")));
            }
        }
    }

    private boolean isOfHome(DumpStatement statement) {
        return statement.words().stream()
                .dropWhile(word -> !word.is("schema"))
                .skip(1)
                .limit(1)
                .anyMatch(schema -> schema.value().equals(home.name()));
    }

    private static List<DumpStatement> structureIn(Path file) throws IOException {
        ScriptSplitter splitter = new ScriptSplitter(file.toString(), read(file));
        List<DumpStatement> structure = new ArrayList<>();
        for (Optional<DumpStatement> next = splitter.next(); next.isPresent(); next = splitter.next()) {
            DumpStatement statement = next.get();
            String problem = problemWith(statement);
            if (problem != null) {
                throw MigrationStop.invalid(file + ":" + statement.line() + ": " + problem + "; " + ADVICE);
            } else if (statement.begins("SET DEFAULT_TABLE_ACCESS_METHOD")) {
                structure.add(statement(statement.line(), statement.sql().replaceFirst("(?i)SET", "SET LOCAL")));
            } else if (!statement.begins(SESSION + "|" + SERVER)
                    && HISTORY_TABLES.stream().noneMatch(statement::names)) {
                portable(statement).ifPresent(structure::add);
            }
        }
        if (structure.stream().noneMatch(statement -> statement.begins("CREATE"))) {
            throw MigrationStop.invalid(file + " creates nothing; " + ADVICE);
        }
        return structure;
    }

    /** PostgreSQL has two options for a column. Some builds keep others of their own there, which the rest refuse. */
    private static Optional<DumpStatement> portable(DumpStatement statement) {
        if (!statement.begins("ALTER .* ALTER COLUMN \\S+ SET \\(")) {
            return Optional.of(statement);
        }
        String sql = statement.sql();
        int list = sql.lastIndexOf('(') + 1;
        String known = Stream.of(sql.substring(list, sql.length() - 1).split(",", -1))
                .map(String::strip)
                .filter(option -> option.startsWith("n_distinct"))
                .collect(Collectors.joining(", "));
        return known.isEmpty()
                ? Optional.empty()
                : Optional.of(statement(statement.line(), sql.substring(0, list) + known + ")"));
    }

    private static @Nullable String problemWith(DumpStatement statement) {
        if (statement.begins("COPY|INSERT|SELECT PG_CATALOG \\. SETVAL")) {
            return "the dump holds rows";
        } else if (statement.begins("DROP|ALTER TABLE (IF EXISTS )?(ONLY )?\\S+ \\. \\S+ DROP")) {
            return "the dump drops things, as one made with --clean does";
        } else if (statement.begins("(CREATE|ALTER) (ROLE|TABLESPACE)|ALTER SYSTEM")) {
            return "the dump is of a whole server";
        } else if (statement.begins("SET STANDARD_CONFORMING_STRINGS = OFF")) {
            return "the dump was made with standard_conforming_strings off";
        }
        return statement.begins(SESSION + "|" + STRUCTURE)
                ? null
                : "this statement does not define a database's structure";
    }

    private static String read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw MigrationStop.invalid("There is no file " + file + "; " + ADVICE);
        } else if (Files.size(file) > LARGEST_MEGABYTES * 1024L * 1024) {
            throw MigrationStop.invalid(file + " is larger than " + LARGEST_MEGABYTES + " MB; " + ADVICE);
        }
        byte[] bytes = Files.readAllBytes(file);
        // PowerShell writes what is redirected as UTF-16.
        boolean wide = bytes.length > 1 && bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE;
        try {
            String text = (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replaceFirst("^\\uFEFF", "");
            if (text.contains("\0")) {
                throw new CharacterCodingException();
            }
            return text.startsWith("\r\n", text.indexOf('\n') - 1) ? text.replace("\r\n", "\n") : text;
        } catch (CharacterCodingException binary) {
            throw MigrationStop.invalid(file + " is not text in UTF-8; " + ADVICE);
        }
    }

    /** Roles belong to a server, and another server may lack them. Leaving out a restrictive policy could show rows. */
    private static DumpStatement whereItsRolesExist(DumpStatement statement) {
        boolean mayBeSkipped = statement.begins("GRANT|REVOKE|CREATE POLICY .* TO|COMMENT ON POLICY")
                && !statement.begins("CREATE POLICY .* AS RESTRICTIVE .*TO \\S+ ,");
        if (!mayBeSkipped) {
            return statement;
        }
        String sql = statement.sql();
        String tag = "$roles$";
        while (sql.contains(tag)) {
            tag = tag.replace("s$", "ss$");
        }
        return statement(
                statement.line(),
                "DO " + tag + " BEGIN " + sql
                        + "; EXCEPTION WHEN undefined_object THEN RAISE WARNING 'Skipped: %', SQLERRM; END " + tag);
    }

    private static DumpStatement statement(int line, String sql) {
        return new DumpStatement(line, new ScriptSplitter("", sql).tokens());
    }

    public List<DumpStatement> statements() {
        return statements;
    }

    /**
     * One changeset, whose author is not Rubric: it holds more than the snapshot, so a squash keeps it.
     *
     * @param drops what undoes it, as the scratch database prints that
     */
    public String xml(String file, List<String> drops, String scratchSchema) {
        String run = statements.stream()
                .map(statement -> element(statement.sql(), 8))
                .collect(Collectors.joining());
        String undo = drops.stream()
                .map(drop -> element(home.local(drop, scratchSchema), 12))
                .collect(Collectors.joining());
        return ChangelogFolder.changelogOf(
                file,
                "\n    <changeSet id=\"1\" author=\"pg_dump\">\n        <comment>create the adopted database</comment>\n"
                        + run + "        <rollback>\n" + undo + "        </rollback>\n    </changeSet>\n");
    }

    /** Only its first line is indented, since the others may lie within a function's body. */
    private static String element(String sql, int indent) {
        return " ".repeat(indent) + "<sql splitStatements=\"false\" stripComments=\"false\"><![CDATA["
                + TextEscapes.forDriver(sql).replace("]]>", "]]]]><![CDATA[>") + "]]></sql>\n";
    }
}
