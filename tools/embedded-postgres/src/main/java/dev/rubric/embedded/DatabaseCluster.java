package dev.rubric.embedded;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** The files of one database, and the server that runs on them. Its caller keeps others out while it starts or stops. */
final class DatabaseCluster {
    static final String USER = "postgres";

    private static final String TEMPORARY = "rubric-scratch-";
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int START_ATTEMPTS = 5;
    private static final String SETTINGS = """
            listen_addresses = '127.0.0.1'
            unix_socket_directories = ''
            timezone = 'UTC'
            log_min_error_statement = panic
            log_error_verbosity = terse
            max_locks_per_transaction = 512
            """;

    private final Path folder;
    private final Path data;
    private final boolean durable;
    private final ServerPrograms programs;
    private String password = "";

    private DatabaseCluster(Path folder, boolean durable) throws IOException {
        this.folder = folder.toRealPath();
        this.data = this.folder.resolve("postgres");
        this.durable = durable;
        this.programs = ServerPrograms.installed();
    }

    static DatabaseCluster kept(Path folder) throws IOException {
        Files.createDirectories(folder);
        Path ignore = folder.resolve(".gitignore");
        if (Files.notExists(ignore)) {
            Files.writeString(ignore, "*\n");
        }
        return new DatabaseCluster(folder, true);
    }

    static DatabaseCluster temporary() throws IOException {
        Path folder =
                Files.createTempDirectory(TEMPORARY + ProcessHandle.current().pid() + "-");
        discardAbandonedBeside(folder);
        return new DatabaseCluster(folder, false);
    }

    /** A killed JVM leaves its temporary server running. */
    private static void discardAbandonedBeside(Path ours) throws IOException {
        try (var others = Files.newDirectoryStream(requireNonNull(ours.getParent()), TEMPORARY + "*")) {
            for (Path other : others) {
                String owner = other.getFileName().toString().replaceFirst(TEMPORARY + "(\\d{1,18})-.*", "$1");
                try {
                    if (owner.matches("\\d+")
                            && ProcessHandle.of(Long.parseLong(owner)).isEmpty()
                            && !Files.isSymbolicLink(other)
                            && Files.getOwner(other).equals(Files.getOwner(ours))) {
                        DatabaseCluster abandoned = new DatabaseCluster(other, false);
                        abandoned.stop();
                        abandoned.discardIfTemporary();
                    }
                } catch (IOException | UncheckedIOException | EmbeddedDatabaseException takenByAnother) {
                    // Another process is clearing it away; it is no reason to fail this start.
                }
            }
        }
    }

    Path folder() {
        return folder;
    }

    String password() {
        return password;
    }

    static String url(int port) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    DataSource dataSource(int port) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url(port));
        source.setUser(USER);
        source.setPassword(password);
        source.setSslMode("disable");
        return source;
    }

    /** The port of the server, which is created and started where need be. */
    int serve() throws IOException {
        Path passwordFile = folder.resolve("postgres.password");
        if (Files.notExists(data)) {
            create(passwordFile);
        }
        requireOurVersion();
        if (Files.notExists(passwordFile)) {
            throw new EmbeddedDatabaseException(
                    passwordFile + " is missing. Put it back, or move " + data + " away to start an empty database");
        }
        password = Files.readString(passwordFile).strip();
        Instant deadline = Instant.now().plus(PATIENCE);
        int attempts = 0;
        while (true) {
            Server server = running();
            if (server != null && server.ready()) {
                return server.port();
            } else if (server != null && Instant.now().isAfter(deadline)) {
                throw new EmbeddedDatabaseException("Process " + server.pid() + " has the database in " + folder
                        + " but accepts no connections. Stop it, then try again");
            } else if (server == null && start()) {
                continue;
            } else if (server == null && ++attempts == START_ATTEMPTS) {
                throw new EmbeddedDatabaseException("The embedded PostgreSQL in " + folder + " did not start:\n"
                        + ServerPrograms.tail(data.resolve("server.log")) + ServerPrograms.tail(output()));
            }
            ServerPrograms.pause(Duration.ofMillis(100L << attempts));
        }
    }

    /** It gets its name last, so that a kill never leaves half a database. */
    private void create(Path passwordFile) throws IOException {
        try (var unfinished = Files.newDirectoryStream(folder, "postgres-new-*")) {
            unfinished.forEach(PrivateFiles::deleteWhatCanBe);
        }
        byte[] secret = new byte[24];
        new SecureRandom().nextBytes(secret);
        PrivateFiles.write(passwordFile, HexFormat.of().formatHex(secret) + "\n");
        Path fresh = Files.createTempDirectory(folder, "postgres-new-");
        List<String> options = new ArrayList<>(List.of(
                "--username=" + USER,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8"));
        if (!durable) {
            options.add("--no-sync");
        }
        if (!programs.run("initdb", options, fresh, 0, output())) {
            throw new EmbeddedDatabaseException(
                    "Cannot create a database in " + folder + ":\n" + ServerPrograms.tail(output()));
        }
        String settings = SETTINGS + "fsync = " + (durable ? "on" : "off") + "\n";
        Files.writeString(fresh.resolve("postgresql.conf"), settings, StandardOpenOption.APPEND);
        Files.move(fresh, data, StandardCopyOption.ATOMIC_MOVE);
    }

    private void requireOurVersion() throws IOException {
        String version = Files.readString(data.resolve("PG_VERSION")).strip();
        if (!version.equals(ServerPrograms.MAJOR_VERSION)) {
            throw new EmbeddedDatabaseException("The data in " + data + " is of PostgreSQL " + version
                    + ", and the embedded server is " + ServerPrograms.MAJOR_VERSION + ". Dump it with PostgreSQL "
                    + version
                    + ", or move the folder away to start an empty database. Nothing was changed");
        }
    }

    private boolean start() throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path log = data.resolve("server.log");
        Files.deleteIfExists(log);
        List<String> options = List.of("start", "--wait", "--timeout=" + PATIENCE.toSeconds(), "--log=" + log);
        return programs.run("pg_ctl", options, data, port, output());
    }

    void stop() throws IOException {
        List<String> options = List.of("stop", "--wait", durable ? "--mode=fast" : "--mode=immediate");
        if (running() != null && !programs.run("pg_ctl", options, data, 0, output())) {
            throw new EmbeddedDatabaseException(
                    "The embedded PostgreSQL in " + folder + " did not stop:\n" + ServerPrograms.tail(output()));
        }
    }

    void discardIfTemporary() {
        if (!durable) {
            PrivateFiles.deleteWhatCanBe(folder);
        }
    }

    private Path output() {
        return folder.resolve("postgres.out");
    }

    private record Server(long pid, int port, boolean ready) {}

    /** The server that runs on these files, whoever started it. A lock file that tells of no such server is removed. */
    private @Nullable Server running() throws IOException {
        Path file = data.resolve("postmaster.pid");
        List<String> lines;
        try {
            lines = new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        } catch (NoSuchFileException stopped) {
            return null;
        }
        long pid = lines.size() > 3 && lines.get(0).matches("\\d{1,18}") ? Long.parseLong(lines.get(0)) : -1;
        boolean isPostgres = ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .filter(command -> command.matches(".*postgres(\\.exe| \\(deleted\\))?"))
                .isPresent();
        if (!isPostgres || wasCopiedFrom(new File(lines.get(1)))) {
            Files.deleteIfExists(file);
            return null;
        }
        return new Server(
                pid,
                Integer.parseInt(lines.get(3).strip()),
                lines.size() > 7 && lines.get(7).startsWith("ready"));
    }

    private boolean wasCopiedFrom(File served) throws IOException {
        return served.isDirectory() && !Files.isSameFile(served.toPath(), data);
    }
}
