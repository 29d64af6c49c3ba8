package dev.rubric.liquibase.internal.run;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import liquibase.change.Change;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.exception.LiquibaseException;
import liquibase.sql.visitor.SqlVisitor;
import liquibase.statement.SqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;
import org.jspecify.annotations.Nullable;

/** Liquibase's PostgreSQL, whose commits the runner can hold back, and whose statements it sees. */
final class RunnerDatabase extends PostgresDatabase {
    /** Where the current schema lacks the object, this would drop the next one of its name on the search path. */
    private static final Pattern DROP_IF_EXISTS = Pattern.compile(
            "(?i)\\s*DROP\\s+"
                    + "(INDEX(\\s+CONCURRENTLY)?|TABLE|(MATERIALIZED\\s+)?VIEW|SEQUENCE|TYPE|DOMAIN)\\s+IF\\s+EXISTS[^;]*;?\\s*");

    private static final Pattern VALUE = Pattern.compile("['$]");
    private static final int LONGEST_ACTIVITY = 100;

    private final Connection session;
    private boolean deferring;
    private boolean made;
    private @Nullable SchemaFence fence;
    private volatile String activity = "";
    private Optional<String> first = Optional.empty();

    RunnerDatabase(Connection session) {
        this.session = session;
        setConnection(new JdbcConnection(session));
    }

    void deferCommits(boolean defer) {
        deferring = defer;
    }

    /** Begins a changeset, which {@code make} wrote or not. */
    void begin(boolean isMade, @Nullable SchemaFence given) throws SQLException {
        made = isMade;
        fence = given;
        activity = "";
        hide(name -> !made);
    }

    /** Runs this before the changeset's first statement, since Liquibase rolls back after its preconditions. */
    void beginWith(Optional<String> statement) {
        first = statement;
    }

    private void hide(Predicate<String> names) throws SQLException {
        if (fence != null) {
            fence.hide(names);
        }
    }

    /** The start of the statement that is running. */
    String activity() {
        return activity;
    }

    @Override
    public void commit() throws DatabaseException {
        if (!deferring) {
            super.commit();
        }
    }

    /** The inherited one also rewrites the session's search path, and garbles names that need quotes. */
    @Override
    public void rollback() throws DatabaseException {
        getConnection().rollback();
    }

    /** The inherited one does not double the quotes in a name of mixed case. */
    @Override
    public @Nullable String escapeObjectName(@Nullable String name, @Nullable Class<? extends DatabaseObject> type) {
        return Schema.class.equals(type) ? quoteObject(name, type) : super.escapeObjectName(name, type);
    }

    @Override
    public void executeStatements(Change change, DatabaseChangeLog log, List<SqlVisitor> visitors)
            throws LiquibaseException {
        activity = change.getDescription();
        SqlStatement[] statements = change.generateStatements(this);
        if (statements != null) {
            execute(statements, visitors);
        }
    }

    @Override
    public void execute(SqlStatement[] statements, List<SqlVisitor> visitors) throws LiquibaseException {
        for (SqlStatement statement : statements) {
            try {
                if (first.isPresent()) {
                    PlainStatements.execute(session, first.get());
                    first = Optional.empty();
                }
                executeOne(statement, visitors);
            } catch (SQLException failure) {
                throw new DatabaseException(failure);
            }
        }
    }

    @SuppressWarnings("deprecation") // Liquibase's own SQL changes still yield a RawSqlStatement.
    private void executeOne(SqlStatement statement, List<SqlVisitor> visitors) throws LiquibaseException, SQLException {
        String sql = statement instanceof liquibase.statement.core.RawSqlStatement raw ? raw.getSql() : "";
        String lowerCase = sql.toLowerCase(Locale.ROOT);
        Predicate<String> mentioned = name -> lowerCase.contains(name.toLowerCase(Locale.ROOT));
        if (!sql.isEmpty()) {
            activity = opening(sql);
        }
        SqlStatement[] alone = {statement};
        if ((made || fence != null) && DROP_IF_EXISTS.matcher(sql).matches()) {
            hide(name -> !made && !mentioned.test(name));
            String setPath = "SELECT set_config('search_path', %s, " + !session.getAutoCommit() + ")";
            String path = PlainStatements.setting(session, "search_path");
            PlainStatements.texts(session, setPath.formatted("coalesce(quote_ident(current_schema()), '')"));
            super.execute(alone, visitors);
            PlainStatements.texts(session, setPath.formatted("?"), path);
        } else {
            // Hand-written SQL may reach any table, through a function or a trigger.
            hide(name -> !made || mentioned.test(name));
            super.execute(alone, visitors);
        }
    }

    /** It ends before the first text value, which may be a password. */
    private static String opening(String sql) {
        String start = VALUE.split(sql.substring(0, Math.min(sql.length(), LONGEST_ACTIVITY)), 2)[0];
        return start.strip().replaceAll("\\s+", " ") + (start.length() < sql.length() ? " ..." : "");
    }
}
