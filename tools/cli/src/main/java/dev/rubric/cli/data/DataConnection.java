package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.run.DatabaseSchema;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A connection in the database schema of {@code --db-schema}. Other schemas stay on its search path for their types and
 * operators, so a table that this one lacks must be refused before PostgreSQL finds another's.
 */
final class DataConnection implements AutoCloseable {
    /** A text value, or a name with any others that qualify it. */
    private static final Pattern TOKEN = Pattern.compile("'[^']*+'|(?:\"[^\"]*+\"|[\\p{L}\\w$.]++)++");

    private final Connection connection;
    private String schema = "";
    private List<String> strayNames = List.of();

    private DataConnection(Connection connection) {
        this.connection = connection;
    }

    static DataConnection open(CommandCall call) throws SQLException {
        DataConnection opened = new DataConnection(call.database().getConnection());
        try {
            if (!call.databaseSchemas().isEmpty()) {
                opened.enter(new DatabaseSchema(call.databaseSchemas().get(0)));
            }
            return opened;
        } catch (SQLException | RuntimeException failure) {
            opened.close();
            throw failure;
        }
    }

    private void enter(DatabaseSchema given) throws SQLException {
        given.enter(connection);
        schema = given.name();
        strayNames = given.strayNames(connection);
    }

    Connection forReading(TableSpec table) {
        if (!table.schema().schemas().isInUnit(table.schema())) {
            String unit = table.entity().unit();
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    table.schema().name() + " is in " + EntityModel.unitPhrase(unit)
                            + "; give its database with --db, and "
                            + (unit == null ? "no --unit" : "add --unit " + unit));
        }
        requireOwn(Stream.of(table.name().sql()));
        return connection;
    }

    Connection forHistory(TableSpec table) {
        requireOwn(table.history().stream().map(history -> history.name().sql()));
        return forReading(table);
    }

    /** A write also looks up the rows that it refers to. */
    Connection forWriting(TableSpec table) {
        requireOwn(table.foreignKeys().stream().map(key -> key.targetTable().sql()));
        return forReading(table);
    }

    /** Each of its statements must pass {@link #inspect}. */
    Connection forQueries() {
        return connection;
    }

    String inspect(String sql) {
        requireOwn(TOKEN.matcher(sql).results().map(MatchResult::group));
        return sql;
    }

    private void requireOwn(Stream<String> names) {
        names.map(name -> name.startsWith("\"") ? name : Sql.name(name.toLowerCase(Locale.ROOT)))
                .filter(name -> strayNames.stream().map(Sql::name).anyMatch(name::equals))
                .findFirst()
                .ifPresent(name -> {
                    throw new CommandFailure(
                            ExitStatus.FAILED,
                            "the database schema " + Sql.name(schema) + " has no table " + name
                                    + "; `rubric migrate` with this --db-schema creates it");
                });
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
