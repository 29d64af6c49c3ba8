package dev.rubric.liquibase.internal.run;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import liquibase.Contexts;
import liquibase.GlobalConfiguration;
import liquibase.LabelExpression;
import liquibase.RuntimeEnvironment;
import liquibase.Scope;
import liquibase.changelog.ChangeLogHistoryService;
import liquibase.changelog.ChangeLogHistoryServiceFactory;
import liquibase.changelog.ChangeLogIterator;
import liquibase.changelog.ChangeLogParameters;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.changelog.filter.ContextChangeSetFilter;
import liquibase.changelog.filter.DbmsChangeSetFilter;
import liquibase.changelog.filter.IgnoreChangeSetFilter;
import liquibase.changelog.filter.LabelChangeSetFilter;
import liquibase.changelog.visitor.ChangeSetVisitor;
import liquibase.changelog.visitor.ListVisitor;
import liquibase.changelog.visitor.RollbackVisitor;
import liquibase.changelog.visitor.UpdateVisitor;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.exception.LiquibaseException;
import liquibase.executor.ExecutorService;
import liquibase.lockservice.StandardLockService;
import liquibase.logging.core.NoOpLogService;
import liquibase.parser.ChangeLogParserFactory;
import liquibase.resource.ResourceAccessor;
import liquibase.ui.LoggerUIService;

/**
 * Liquibase on one connection. It drives changesets directly: Liquibase's commands would print, send analytics, and
 * commit a changeset before its history row, so that a kill between the two would run it again.
 */
public final class LiquibaseRunner {
    private final Connection connection;
    private final RunOptions options;
    private final Postgres database = new Postgres();

    public interface RunnerWork<T> {
        T run(LiquibaseRunner runner) throws Exception;
    }

    private LiquibaseRunner(Connection connection, RunOptions options) {
        this.options = options;
        this.connection = connection;
        database.setConnection(new JdbcConnection(connection));
    }

    /** Runs the work in a silent Liquibase scope. The connection comes and goes in autocommit. */
    public static <T> T on(Connection connection, ResourceAccessor resources, RunOptions options, RunnerWork<T> work)
            throws Exception {
        Map<String, Object> settings = Map.of(
                Scope.Attr.ui.name(),
                new LoggerUIService(),
                Scope.Attr.logService.name(),
                new NoOpLogService(),
                Scope.Attr.resourceAccessor.name(),
                resources,
                GlobalConfiguration.PRESERVE_SCHEMA_CASE.getKey(),
                true,
                "liquibase.analytics.enabled",
                false);
        return Scope.child(settings, () -> {
            LiquibaseRunner runner = new LiquibaseRunner(connection, options);
            try {
                return Scope.child(Map.of(Scope.Attr.database.name(), runner.database), () -> work.run(runner));
            } finally {
                runner.forget();
            }
        });
    }

    private void forget() throws SQLException {
        // Both keep what they know of a database for as long as the thread lives.
        Scope.getCurrentScope()
                .getSingleton(ChangeLogHistoryServiceFactory.class)
                .resetAll();
        Scope.getCurrentScope().getSingleton(ExecutorService.class).reset();
        if (!connection.isClosed() && !connection.getAutoCommit()) {
            connection.rollback();
            connection.setAutoCommit(true);
        }
    }

    public Connection connection() {
        return connection;
    }

    private Contexts contexts() {
        return new Contexts(options.contexts());
    }

    private LabelExpression labels() {
        return new LabelExpression(options.labels());
    }

    public DatabaseChangeLog parse(String path, ResourceAccessor resources) throws Exception {
        ChangeLogParameters parameters = new ChangeLogParameters(database);
        return Scope.child(
                Map.of(Scope.Attr.resourceAccessor.name(), resources),
                () -> ChangeLogParserFactory.getInstance()
                        .getParser(path, resources)
                        .parse(path, parameters, resources));
    }

    /** Those that apply to PostgreSQL, in order. */
    public List<ChangeSet> changeSets(DatabaseChangeLog log) throws LiquibaseException {
        ListVisitor all = new ListVisitor();
        new ChangeLogIterator(
                        log,
                        new ContextChangeSetFilter(contexts()),
                        new LabelChangeSetFilter(labels()),
                        new DbmsChangeSetFilter(database),
                        new IgnoreChangeSetFilter())
                .run(all, new RuntimeEnvironment(database, contexts(), labels()));
        return all.getSeenChangeSets();
    }

    /** Creates Liquibase's two tables where need be, and takes its lock. */
    public void prepare(MigrationLock lock) throws LiquibaseException, SQLException {
        StandardLockService locks = new StandardLockService();
        locks.setDatabase(database);
        locks.init();
        lock.excludeStockLiquibase();
        history().init();
        database.commit();
    }

    private ChangeLogHistoryService history() {
        return Scope.getCurrentScope()
                .getSingleton(ChangeLogHistoryServiceFactory.class)
                .getChangeLogService(database);
    }

    /** Checks duplicates, each pending change's attributes and the changelog's own preconditions. */
    public void validate(DatabaseChangeLog log) throws LiquibaseException {
        log.validate(database, contexts(), labels());
    }

    /** Whether it ran: a precondition may pass it over. */
    public boolean apply(ChangeSet changeSet) throws Exception {
        visit(new UpdateVisitor(database, null), changeSet);
        return changeSet.getExecType() != ChangeSet.ExecType.SKIPPED;
    }

    public void undo(ChangeSet changeSet) throws Exception {
        visit(new RollbackVisitor(database, null), changeSet);
        history().reset();
    }

    public boolean canUndo(ChangeSet changeSet) {
        return changeSet.supportsRollback(database);
    }

    /** Records them all as applied, or none. */
    public void mark(List<ChangeSet> changeSets) throws Exception {
        atomically(() -> {
            for (ChangeSet changeSet : changeSets) {
                history().setExecType(changeSet, ChangeSet.ExecType.MARK_RAN);
            }
        });
    }

    public void recordChecksum(ChangeSet changeSet) throws DatabaseException {
        history().replaceChecksum(changeSet);
    }

    private void visit(ChangeSetVisitor visitor, ChangeSet changeSet) throws Exception {
        DatabaseChangeLog log = changeSet.getChangeLog();
        Map<String, Object> place = Map.of(
                Scope.Attr.changeSet.name(), changeSet, Scope.Attr.databaseChangeLog.name(), log.getRootChangeLog());
        atomically(
                () -> Scope.child(place, () -> visitor.visit(changeSet, log.getRootChangeLog(), database, Set.of())));
    }

    private void atomically(Scope.ScopedRunner<?> work) throws Exception {
        database.deferring = true;
        try {
            work.run();
            connection.commit();
        } catch (Exception failure) {
            if (!connection.isClosed() && !connection.getAutoCommit()) {
                connection.rollback();
            }
            throw failure;
        } finally {
            database.deferring = false;
        }
    }

    private static final class Postgres extends PostgresDatabase {
        private boolean deferring;

        @Override
        public void commit() throws DatabaseException {
            if (!deferring) {
                super.commit();
            }
        }

        /** The inherited one also rewrites the session's search path. */
        @Override
        public void rollback() throws DatabaseException {
            getConnection().rollback();
        }
    }
}
