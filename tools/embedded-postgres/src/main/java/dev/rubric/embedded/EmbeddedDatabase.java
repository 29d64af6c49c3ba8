package dev.rubric.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;

/**
 * A PostgreSQL server that runs while it is open, on loopback only and behind a generated password.
 *
 * <pre>{@code
 * try (EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(".rubric"))) {
 *     DataSource source = database.dataSource();
 * }
 * }</pre>
 *
 * All who open one folder, in any process, share one server, and the last to close stops it. A JVM that exits closes
 * what it has open.
 */
public final class EmbeddedDatabase implements AutoCloseable {
    /** Each user holds this advisory lock in shared mode, so the server itself knows when a user has died. */
    private static final long IN_USE = 0x7275627269630001L;

    private final DatabaseCluster cluster;
    private final int port;
    private final Connection presence;
    private final List<Runnable> beforeExit = new CopyOnWriteArrayList<>();
    private final Thread atExit = new Thread(this::exit, "rubric-embedded-postgres");
    private boolean closed;

    private EmbeddedDatabase(DatabaseCluster cluster) throws IOException, SQLException {
        this.cluster = cluster;
        this.port = cluster.serve();
        this.presence = cluster.dataSource(port).getConnection();
        try (Statement statement = presence.createStatement()) {
            statement.execute("SELECT pg_advisory_lock_shared(" + IN_USE + ")");
        }
    }

    /**
     * The database that is kept in this folder, which is made on first use and which git ignores.
     *
     * @throws EmbeddedDatabaseException if it cannot be started
     */
    public static EmbeddedDatabase open(Path folder) {
        try {
            return join(DatabaseCluster.kept(folder));
        } catch (IOException | SQLException e) {
            throw failure("start", folder, e);
        }
    }

    /**
     * An empty database that is deleted when it is closed, and that trades durability for speed.
     *
     * @throws EmbeddedDatabaseException if it cannot be started
     */
    public static EmbeddedDatabase temporary() {
        try {
            return join(DatabaseCluster.temporary());
        } catch (IOException | SQLException e) {
            throw failure("start", Path.of(System.getProperty("java.io.tmpdir")), e);
        }
    }

    private static EmbeddedDatabase join(DatabaseCluster cluster) throws IOException, SQLException {
        EmbeddedDatabase database = alone(cluster, () -> new EmbeddedDatabase(cluster));
        Runtime.getRuntime().addShutdownHook(database.atExit);
        return database;
    }

    /** The JDBC URL, without the user and password. Its port changes from one start to the next. */
    public String url() {
        return DatabaseCluster.url(port);
    }

    public String user() {
        return DatabaseCluster.USER;
    }

    public String password() {
        return cluster.password();
    }

    /** Opens a new connection each time it is asked. */
    public DataSource dataSource() {
        return cluster.dataSource(port);
    }

    /**
     * Has an exiting JVM run this before it closes the database. Shutdown hooks run in no set order, so this is how to
     * close something that needs the server until then.
     */
    public void beforeExit(Runnable action) {
        beforeExit.add(action);
    }

    private void exit() {
        try {
            beforeExit.forEach(Runnable::run);
        } finally {
            leave();
        }
    }

    /** Stops the server, unless someone else has it open. */
    @Override
    public void close() {
        leave();
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException alreadyExiting) {
            // The hook will find nothing left to do.
        }
    }

    private synchronized void leave() {
        if (closed) {
            return;
        }
        closed = true;
        boolean interrupted = Thread.interrupted();
        try (presence) {
            if (Files.isDirectory(cluster.folder())) {
                alone(cluster, this::stopIfLast);
                cluster.discardIfTemporary();
            }
        } catch (IOException | SQLException e) {
            throw failure("stop", cluster.folder(), e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean stopIfLast() throws IOException {
        boolean last;
        try (presence;
                Statement statement = presence.createStatement()) {
            statement.execute("SELECT pg_advisory_unlock_all()");
            ResultSet result = statement.executeQuery("SELECT pg_try_advisory_xact_lock(" + IN_USE + ")");
            last = result.next() && result.getBoolean(1);
        } catch (SQLException serverGone) {
            // Whatever runs in the folder now was started by someone else.
            return false;
        }
        if (last) {
            cluster.stop();
        }
        return last;
    }

    private interface Work<T> {
        T run() throws IOException, SQLException;
    }

    /** A file lock keeps other processes out; the interned path does so for threads, of any class loader. */
    private static <T> T alone(DatabaseCluster cluster, Work<T> work) throws IOException, SQLException {
        Path lock = cluster.folder().resolve("postgres.lock");
        synchronized (lock.toString().intern()) {
            try (FileChannel file = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                file.lock();
                return work.run();
            }
        }
    }

    private static EmbeddedDatabaseException failure(String verb, Path folder, Exception cause) {
        String reason = cause instanceof AccessDeniedException denied
                ? System.getProperty("user.name") + " may not use " + denied.getFile()
                        + "; run as its owner, or work in a folder of your own"
                : cause.toString();
        return new EmbeddedDatabaseException(
                "Cannot " + verb + " the embedded PostgreSQL in " + folder + ": " + reason, cause);
    }

    @Override
    public String toString() {
        return "embedded PostgreSQL in " + cluster.folder();
    }
}
