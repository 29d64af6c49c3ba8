package dev.rubric.liquibase.internal.run;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import liquibase.change.AbstractSQLChange;
import liquibase.change.Change;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.exception.LiquibaseException;
import liquibase.sql.visitor.SqlVisitor;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.RawSqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;
import org.jspecify.annotations.Nullable;

/** Liquibase's PostgreSQL, whose commits the runner can hold back, and whose statements it sees. */
final class RunnerDatabase extends PostgresDatabase {
    /** Where the current schema lacks the object, this would drop the next one of its name on the search path. */
    private static final Pattern DROP_IF_EXISTS = Pattern.compile("(?i)\\s*DROP\\s+"
            + "(INDEX(\\s+CONCURRENTLY)?|TABLE|(MATERIALIZED\\s+)?VIEW|SEQUENCE|TYPE|DOMAIN)\\s+IF\\s+EXISTS[^;]*;?\\s*");

    private static final Pattern VALUE = Pattern.compile("['$]");
    private static final int LONGEST_ACTIVITY = 100;

    private final Connection session;
    private boolean deferring;
    private boolean confined;
    private volatile String activity = "";

    RunnerDatabase(Connection session) {
        this.session = session;
        setConnection(new JdbcConnection(session));
    }

    void deferCommits(boolean defer) {
        deferring = defer;
    }

    /** Begins a changeset. The {@code DROP … IF EXISTS} of a confined one looks in the current schema only. */
    void begin(boolean confine) {
        confined = confine;
        activity = "";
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
        if (change instanceof AbstractSQLChange) {
            execute(change.generateStatements(this), visitors);
        } else {
            activity = change.getDescription();
            super.executeStatements(change, log, visitors);
        }
    }

    @Override
    public void execute(SqlStatement[] statements, List<SqlVisitor> visitors) throws LiquibaseException {
        for (SqlStatement statement : statements) {
            String sql = statement instanceof RawSqlStatement raw ? raw.getSql() : "";
            activity = opening(sql);
            SqlStatement[] alone = {statement};
            if (confined && DROP_IF_EXISTS.matcher(sql).matches()) {
                executeInOwnSchema(alone, visitors);
            } else {
                super.execute(alone, visitors);
            }
        }
    }

    private void executeInOwnSchema(SqlStatement[] statements, List<SqlVisitor> visitors) throws LiquibaseException {
        try {
            String setPath = "SELECT set_config('search_path', %s, " + !session.getAutoCommit() + ")";
            String path = PlainStatements.setting(session, "search_path");
            PlainStatements.texts(session, setPath.formatted("coalesce(quote_ident(current_schema()), '')"));
            super.execute(statements, visitors);
            PlainStatements.texts(session, setPath.formatted("?"), path);
        } catch (SQLException failure) {
            throw new DatabaseException(failure);
        }
    }

    /** It ends before the first text value, which may be a password. */
    private static String opening(String sql) {
        String start = VALUE.split(sql.substring(0, Math.min(sql.length(), LONGEST_ACTIVITY)), 2)[0];
        return start.strip().replaceAll("\\s+", " ") + (start.length() < sql.length() ? " ..." : "");
    }
}
