package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationLock;
import dev.rubric.liquibase.internal.run.MigrationSession;
import dev.rubric.liquibase.internal.run.RunOptions;
import dev.rubric.liquibase.internal.run.ScratchDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** Gives a command its connection, set up as the options say, and words what the command throws. */
record CommandRunner(Changelog changelog, RunOptions options) {
    interface ConnectionWork<T> {
        T run(Connection connection) throws Exception;
    }

    interface DeploymentWork<T> {
        T run(Deployment deployment) throws Exception;
    }

    interface ReplayWork<T> {
        T run(ScratchReplay replay) throws Exception;
    }

    /** With no lock, for work that only reads. */
    static <T> T connected(DataSource database, RunOptions options, ConnectionWork<T> work) {
        return FailureWording.call(() -> {
            try (Connection connection = database.getConnection()) {
                requirePostgres(connection);
                try (MigrationSession session = new MigrationSession(connection)) {
                    session.setUp(options);
                    return work.run(connection);
                }
            }
        });
    }

    private static void requirePostgres(Connection connection) throws SQLException {
        String product = connection.getMetaData().getDatabaseProductName();
        if (!product.equals("PostgreSQL")) {
            throw MigrationException.invalid("Migrations run on PostgreSQL, and this database is " + product
                    + ". There, let Hibernate create the tables.");
        }
    }

    /** Under the migration lock. */
    <T> T deploy(DataSource database, DeploymentWork<T> work) {
        FailureWording.call(changelog::requireMaster);
        return connected(database, options, connection -> {
            try (MigrationLock lock = new MigrationLock(connection, options.onWait())) {
                return withLiquibase(
                        connection,
                        runner -> work.run(new Deployment(changelog, changelog.parse(runner), runner, lock)));
            }
        });
    }

    /** On an empty database, which is left empty. */
    <T> T onScratch(DataSource scratch, Schemas schemas, ReplayWork<T> work) {
        return connected(scratch, options.borrowingSchema(), connection -> {
            try (MigrationLock lock = new MigrationLock(connection, options.onWait());
                    ScratchDatabase borrowed = new ScratchDatabase(connection)) {
                try {
                    return withLiquibase(
                            connection,
                            runner -> work.run(new ScratchReplay(changelog, schemas, runner, borrowed, lock)));
                } finally {
                    lock.releaseRow();
                }
            }
        });
    }

    <T> T withLiquibase(Connection connection, LiquibaseRunner.RunnerWork<T> work) throws Exception {
        return LiquibaseRunner.on(connection, changelog.resources(), options, work);
    }
}
