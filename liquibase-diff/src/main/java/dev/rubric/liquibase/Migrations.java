package dev.rubric.liquibase;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.Schemas;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.RunHistory;
import dev.rubric.liquibase.internal.changelog.SquashLayout;
import dev.rubric.liquibase.internal.introspect.Introspector;
import dev.rubric.liquibase.internal.merge.FileLineage;
import dev.rubric.liquibase.internal.run.PlainStatements;
import dev.rubric.liquibase.internal.run.RunOptions;
import dev.rubric.liquibase.internal.run.StepProgress;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.sql.DataSource;

/**
 * A changelog, and the commands that write it from schemas and run it on PostgreSQL.
 *
 * <pre>{@code
 * Migrations migrations = Migrations.in(Path.of("db/changelog"));
 * migrations.make("add-email", schemas, scratchDatabase);
 * migrations.migrate(database);
 * }</pre>
 *
 * A command that does not do its work throws {@link MigrationException}. Those that change a database take one
 * connection and hold a session's lock on it, so it must be direct: not through a pooler in transaction mode.
 */
public final class Migrations {
    private static final RunOptions DEFAULTS = RunOptions.reportingTo(Migrations::log);

    private final Changelog changelog;
    private final RunOptions options;
    private final CommandRunner commands;

    private Migrations(Changelog changelog, RunOptions options) {
        this.changelog = changelog;
        this.options = options;
        this.commands = new CommandRunner(changelog, options);
    }

    /** The changelog in this folder, which {@link #make} creates. */
    public static Migrations in(Path folder) {
        return new Migrations(Changelog.in(folder), DEFAULTS);
    }

    /** The changelog in this folder of the context class loader's class path. It can be run, but not added to. */
    public static Migrations onClasspath(String folder) {
        return onClasspath(
                folder,
                requireNonNullElse(Thread.currentThread().getContextClassLoader(), Migrations.class.getClassLoader()));
    }

    public static Migrations onClasspath(String folder, ClassLoader loader) {
        return new Migrations(Changelog.onClasspath(folder, loader), DEFAULTS);
    }

    private static void log(String message) {
        System.getLogger(Migrations.class.getName()).log(System.Logger.Level.INFO, message);
    }

    /** The same changelog, with a listener that is told when a command must wait for another. By default that is logged. */
    public Migrations onWait(Consumer<String> listener) {
        return with(options.withWait(listener));
    }

    /**
     * The same changelog, with a listener that is told every few seconds what a long step is doing and for how long. It
     * is called from another thread. By default that is logged.
     */
    public Migrations onProgress(Consumer<String> listener) {
        return with(options.withProgress(listener));
    }

    /**
     * The same changelog under these Liquibase contexts, such as {@code "prod,eu"}. With none, as in Liquibase, every
     * changeset runs but those that require a context with {@code @}.
     */
    public Migrations contexts(String contexts) {
        return with(options.withContexts(contexts));
    }

    /** The same changelog under this Liquibase label filter, such as {@code "v2 and !slow"}. */
    public Migrations labels(String filter) {
        return with(options.withLabels(filter));
    }

    /**
     * The same changelog for the database schema of exactly this name, which has its own tables, history and lock.
     * {@link #migrate} creates the schema if it is missing. By default it is the connection's current schema.
     */
    public Migrations inDatabaseSchema(String name) {
        return with(options.withSchema(name));
    }

    private Migrations with(RunOptions changed) {
        return new Migrations(changelog, changed);
    }

    /** The statements that create the schemas' tables in an empty database. */
    public static String sql(Schemas schemas) {
        return Planner.createAll(schemas);
    }

    /** The statements that create the table of the schema of this name, with its indexes and references. */
    public static String sql(Schemas schemas, String name) {
        return Planner.create(schemas, name);
    }

    /**
     * The statements that distribute the schemas' existing tables on a Citus cluster: those with a {@code @tenant} by
     * their tenant column, and the others as reference tables.
     *
     * @throws IllegalArgumentException naming each field that Citus does not allow
     */
    public static String citusSql(Schemas schemas) {
        return Planner.distributeAll(schemas);
    }

    /** A database's tables as schema text whose plan is empty. Comments list what the language cannot say. */
    public static String introspect(DataSource database) {
        return introspect(database, DEFAULTS);
    }

    /** As {@link #introspect(DataSource)}, for a connection whose current schema is this one. */
    public static String introspect(DataSource database, String databaseSchema) {
        return introspect(database, DEFAULTS.withSchema(databaseSchema));
    }

    private static String introspect(DataSource database, RunOptions options) {
        return CommandRunner.connected(
                database, options, connection -> new Introspector(connection, options.schema() != null).print());
    }

    /** Whether the folder has a master changelog. */
    public boolean exists() {
        return FailureWording.call(() -> changelog.has(Changelog.MASTER));
    }

    /** The steps from the database to the schemas, each with the rows in its way. It changes nothing. */
    public Plan plan(Schemas schemas, DataSource database) {
        return CommandRunner.connected(database, options, connection -> {
            // A role that row security hides rows from is then refused, and not given too low a count.
            PlainStatements.set(connection, "row_security", "off");
            return StepProgress.during(
                    options.onProgress(), "Counting the rows in the way", () -> plan(schemas, connection, true));
        });
    }

    /** As {@link #plan}, but it counts no rows, so it does not read the tables. It needs no changelog. */
    public Plan drift(Schemas schemas, DataSource database) {
        return CommandRunner.connected(database, options, connection -> plan(schemas, connection, false));
    }

    private Plan plan(Schemas schemas, Connection connection, boolean countRows) throws Exception {
        Optional<Schemas> snapshot = FileLineage.of(changelog, schemas).stateOf(RunHistory.read(connection));
        return Planner.plan(connection, schemas, snapshot, countRows).plan();
    }

    /**
     * Writes the next file of the changelog and its snapshot, after proving it on the scratch database.
     *
     * @param scratch an empty database, which is left empty
     * @param allowed {@link Risk#LOSSY} and {@link Risk#DESTRUCTIVE}, where such steps are meant
     * @return nothing if the changelog already matches the schemas
     */
    public Optional<Migration> make(String name, Schemas schemas, DataSource scratch, Risk... allowed) {
        ChangelogFolder folder = folder();
        String slug = slug(name);
        return commands.onScratch(
                scratch, schemas, replay -> new MigrationMaker(replay, schemas).make(folder, slug, List.of(allowed)));
    }

    /**
     * Writes the first file of the changelog from the dump of an adopted database, so that new databases also get what the
     * schemas cannot say: triggers, domains, views, partitions.
     *
     * @param dump the output of {@code pg_dump --schema-only}, whose tables must match the schemas
     * @param scratch an empty database, which is left empty
     */
    public Migration makeFrom(String name, Path dump, Schemas schemas, DataSource scratch) {
        ChangelogFolder folder = folder();
        String slug = slug(name);
        return commands.onScratch(
                scratch, schemas, replay -> new DumpAdopter(replay, schemas).make(folder, slug, dump));
    }

    /**
     * Replaces the history by one file for empty databases, after proving by replay that both give the same. A database
     * that has begun with the old files goes on with them. Hand-written changesets stay, and run after the new file.
     *
     * @param schemas the present ones, whose settings the snapshots are read with
     * @param scratch an empty database, which is left empty
     * @param without the hand-written files that new databases do not need, such as {@code "0003-fill-code.xml"}
     * @return nothing if the history is one file already
     */
    public Optional<Migration> squash(String name, Schemas schemas, DataSource scratch, String... without) {
        ChangelogFolder folder = folder();
        String slug = slug(name);
        return FailureWording.call(() -> {
            SquashLayout layout = new SquashLayout(changelog, folder, Set.copyOf(List.of(without)));
            return new Squasher(commands, scratch, schemas, folder, layout).squash(slug);
        });
    }

    /** Adds a file with one changeset for SQL of your own, such as a backfill, and returns its path. */
    public Path makeEmpty(String name) {
        return FailureWording.call(() -> {
            String file = folder().nextFile(slug(name));
            return folder().add(file, ChangelogFolder.skeleton(file));
        });
    }

    private static String slug(String name) {
        return FailureWording.call(() -> ChangelogFolder.slug(name));
    }

    private ChangelogFolder folder() {
        return new ChangelogFolder(changelog
                .folder()
                .orElseThrow(() -> MigrationException.invalid(
                        changelog + " cannot be written to; use Migrations.in with its source folder.")));
    }

    /**
     * Applies what is pending, and returns those files. Of several at once, one works and the rest wait; after a crash
     * the next goes on where it stopped.
     */
    public List<String> migrate(DataSource database) {
        return new CommandRunner(changelog, options.creatingSchema()).deploy(database, Deployment::migrate);
    }

    /**
     * Undoes the file that was applied last, and returns it. It stays in the changelog, as pending.
     *
     * @param allowed {@link Risk#DESTRUCTIVE}, if data may be discarded
     */
    public Optional<String> rollback(DataSource database, Risk... allowed) {
        boolean mayDiscard = List.of(allowed).contains(Risk.DESTRUCTIVE);
        return commands.deploy(database, deployment -> deployment.rollback(mayDiscard));
    }

    /** Records the checksums of the files that were edited after they ran, and returns those files. It runs nothing. */
    public List<String> repair(DataSource database) {
        return commands.deploy(database, Deployment::repair);
    }

    /**
     * Marks the changelog as applied to a database that already matches it, and returns the files that it marked. If the
     * database matches only an earlier file's snapshot, the later files stay pending. If it has run an older
     * changelog that this one has replaced, the files of that one are no longer reported as unknown.
     *
     * @param schemas the present ones, whose settings the snapshots are read with
     */
    public List<String> baseline(Schemas schemas, DataSource database) {
        return commands.deploy(database, deployment -> deployment.baseline(schemas));
    }

    /** How the database stands to the changelog and the schemas. It changes nothing. */
    public Status status(Schemas schemas, DataSource database) {
        return CommandRunner.connected(
                database,
                options,
                connection -> commands.withLiquibase(connection, runner -> {
                    ChangelogState state = ChangelogState.of(
                            changelog,
                            runner.parser().changeSets(changelog.parse(runner)),
                            RunHistory.read(connection));
                    FileLineage.of(changelog, schemas).requireNoClash();
                    return new Status(
                            state.applied(),
                            state.pending(),
                            state.edited(),
                            state.unknown(),
                            plan(schemas, connection, false));
                }));
    }
}
