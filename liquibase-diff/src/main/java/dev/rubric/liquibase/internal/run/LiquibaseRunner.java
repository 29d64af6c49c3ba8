package dev.rubric.liquibase.internal.run;

import dev.rubric.liquibase.internal.sql.ChangeScript;
import dev.rubric.liquibase.internal.sql.ForceLift;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import liquibase.Contexts;
import liquibase.LabelExpression;
import liquibase.Labels;
import liquibase.Scope;
import liquibase.changelog.ChangeLogHistoryService;
import liquibase.changelog.ChangeLogHistoryServiceFactory;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.changelog.visitor.ChangeSetVisitor;
import liquibase.changelog.visitor.RollbackVisitor;
import liquibase.changelog.visitor.UpdateVisitor;
import liquibase.exception.DatabaseException;
import liquibase.exception.LiquibaseException;
import liquibase.executor.ExecutorService;
import liquibase.lockservice.StandardLockService;
import liquibase.resource.ResourceAccessor;
import org.jspecify.annotations.Nullable;

/**
 * Liquibase on one connection. It drives changesets directly: Liquibase's commands would print, send analytics, and
 * commit a changeset before its history row, so that a kill between the two would run it again.
 */
public final class LiquibaseRunner {
    private static final String RETURN_TO_SCHEMA = """
            SELECT set_config('search_path', concat_ws(', ', quote_ident(name), nullif(current_setting('search_path'), '')), false)
            FROM CAST(? AS text) AS name WHERE current_schema() IS DISTINCT FROM name""";

    private final Connection connection;
    private final RunOptions options;
    private final RunnerDatabase database;
    private @Nullable SchemaFence fence;

    public interface RunnerWork<T> {
        T run(LiquibaseRunner runner) throws Exception;
    }

    private LiquibaseRunner(Connection connection, RunOptions options) {
        this.options = options;
        this.connection = connection;
        this.database = new RunnerDatabase(connection);
    }

    /** Runs the work in a silent Liquibase scope. The connection comes and goes in autocommit. */
    public static <T> T on(Connection connection, ResourceAccessor resources, RunOptions options, RunnerWork<T> work)
            throws Exception {
        return ChangelogParser.silently(resources, () -> {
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
        if (fence != null && !connection.isClosed()) {
            fence.hide(name -> false);
        }
    }

    public Connection connection() {
        return connection;
    }

    private Contexts contexts() {
        return new Contexts(options.contexts());
    }

    private LabelExpression labels() {
        LabelExpression filter = new LabelExpression(options.labels());
        try {
            filter.matches(new Labels("any"));
        } catch (RuntimeException malformed) {
            throw MigrationStop.invalid("The label filter `" + options.labels()
                    + "` is malformed. Write labels with and, or, ! and parentheses in pairs.");
        }
        return filter;
    }

    public ChangelogParser parser() {
        return new ChangelogParser(database, contexts(), labels());
    }

    /** Creates Liquibase's two tables where need be, and takes its lock. */
    public void prepare(MigrationLock lock) throws LiquibaseException, SQLException {
        StandardLockService locks = new StandardLockService();
        locks.setDatabase(database);
        locks.init();
        lock.excludeStockLiquibase();
        if (options.schema() != null && fence == null) {
            fence = new SchemaFence(connection, new DatabaseSchema(options.schema()));
        }
        connection.setAutoCommit(false);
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

    /** Whether it ran: a precondition may skip it, and {@code failOnError="false"} may hide its failure. */
    public boolean apply(ChangeSet changeSet) throws Exception {
        visit(new UpdateVisitor(database, null), "Applying", changeSet);
        return changeSet.getExecType() != ChangeSet.ExecType.SKIPPED
                && changeSet.getExecType() != ChangeSet.ExecType.FAILED;
    }

    public void undo(ChangeSet changeSet) throws Exception {
        visit(new RollbackVisitor(database, null), "Rolling back", changeSet);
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

    private void visit(ChangeSetVisitor visitor, String doing, ChangeSet changeSet) throws Exception {
        DatabaseChangeLog log = changeSet.getChangeLog().getRootChangeLog();
        Map<String, Object> place =
                Map.of(Scope.Attr.changeSet.name(), changeSet, Scope.Attr.databaseChangeLog.name(), log);
        boolean made = ChangeScript.AUTHOR.equals(changeSet.getAuthor());
        String rowSecurity = PlainStatements.setting(connection, "row_security");
        TenantRows.Sight sight =
                made ? new TenantRows.Sight(true, Optional.empty()) : TenantRows.sightOf(changeSet, connection);
        if (sight.strict()) {
            // PostgreSQL then stops a role that row security hides rows from.
            PlainStatements.set(connection, "row_security", "off");
        }
        database.begin(made, fence);
        database.beginWith(sight.lift());
        connection.commit();
        String step = doing + " " + changeSet.getFilePath() + ", changeset " + changeSet.getId()
                + (options.schema() == null ? "" : ", in " + options.schema());
        try {
            StepProgress.during(options.onProgress(), step, database::activity, () -> {
                atomically(() -> {
                    Scope.child(place, () -> visitor.visit(changeSet, log, database, Set.of()));
                    if (sight.lift().isPresent()) {
                        PlainStatements.execute(connection, ForceLift.RESTORE);
                    }
                });
                return changeSet;
            });
        } catch (Exception failure) {
            throw fence == null ? failure : fence.explain(failure);
        } finally {
            database.beginWith(Optional.empty());
            if (!connection.isClosed()) {
                if (sight.strict()) {
                    PlainStatements.set(connection, "row_security", rowSecurity);
                }
                returnToSchema();
                connection.commit();
            }
        }
    }

    /** As under Liquibase, a changeset that changes the search path does not move the next one to another schema. */
    private void returnToSchema() throws SQLException {
        if (fence != null) {
            fence.restorePath();
        } else {
            PlainStatements.texts(connection, RETURN_TO_SCHEMA, database.getDefaultSchemaName());
        }
    }

    private void atomically(Scope.ScopedRunner<?> work) throws Exception {
        database.deferCommits(true);
        try {
            work.run();
            connection.commit();
        } catch (Exception failure) {
            if (!connection.isClosed() && !connection.getAutoCommit()) {
                connection.rollback();
            }
            throw failure;
        } finally {
            database.deferCommits(false);
        }
    }
}
