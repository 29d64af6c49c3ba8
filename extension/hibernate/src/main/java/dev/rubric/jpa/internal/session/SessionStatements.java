package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.internal.jdbc.StatementSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.hibernate.engine.jdbc.spi.JdbcCoordinator;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.resource.jdbc.spi.JdbcSessionContext;
import org.jspecify.annotations.Nullable;

/** Prepares statements as Hibernate does its own: logged, inspected, counted, and within the transaction's timeout. */
record SessionStatements(SessionImplementor session) implements StatementSource {
    private JdbcCoordinator jdbc() {
        return session.getJdbcCoordinator();
    }

    @Override
    public Connection connection() {
        return jdbc().getLogicalConnection().getPhysicalConnection();
    }

    @Override
    public PreparedStatement prepare(String sql, @Nullable String keyColumn) {
        return keyColumn == null
                ? jdbc().getStatementPreparer().prepareStatement(sql)
                : jdbc().getStatementPreparer().prepareStatement(sql, new String[] {keyColumn});
    }

    @Override
    public void release(PreparedStatement statement) {
        jdbc().getLogicalConnection().getResourceRegistry().release(statement);
    }

    @Override
    public String announce(String sql) {
        JdbcSessionContext context = session.getJdbcSessionContext();
        String inspected = requireNonNullElse(context.getStatementInspector().inspect(sql), sql);
        session.getJdbcServices().getSqlStatementLogger().logStatement(inspected);
        context.getEventHandler().jdbcPrepareStatementStart();
        context.getEventHandler().jdbcPrepareStatementEnd();
        return inspected;
    }

    /** Not through Hibernate's own executor, which dooms the transaction even for a failure under a savepoint. */
    @Override
    public <T> T execute(String sql, Execution<T> execution) throws SQLException {
        JdbcSessionContext context = session.getJdbcSessionContext();
        long start = System.nanoTime();
        context.getEventHandler().jdbcExecuteStatementStart();
        try {
            return execution.run();
        } finally {
            context.getEventHandler().jdbcExecuteStatementEnd();
            session.getJdbcServices().getSqlStatementLogger().logSlowQuery(sql, start, context);
        }
    }

    @Override
    public boolean hasTimeout() {
        return jdbc().determineRemainingTransactionTimeOutPeriod() > 0;
    }

    @Override
    public boolean isDistributed() {
        return RubricUnit.isJta(session);
    }

    @Override
    public void doom() {
        session.markForRollbackOnly();
    }
}
