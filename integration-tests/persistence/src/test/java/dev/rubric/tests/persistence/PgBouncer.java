package dev.rubric.tests.persistence;

import dev.rubric.testing.TestDatabase;
import java.io.File;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.postgresql.ds.PGSimpleDataSource;

/** A PgBouncer on loopback in transaction mode, which wipes a server connection's state after every transaction. */
final class PgBouncer implements AutoCloseable {
    private final Path config;
    private final Process process;
    private final String url;

    static Optional<Path> program() {
        return Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, "pgbouncer"))
                .filter(Files::isExecutable)
                .findFirst();
    }

    PgBouncer(TestDatabase behind) {
        this(behind.url());
    }

    /** Logs in to the server as the user of this URL. */
    PgBouncer(String behind) {
        PGSimpleDataSource server = new PGSimpleDataSource();
        server.setUrl(behind);
        try {
            int port = freePort();
            config = Files.createTempFile(
                    "pgbouncer",
                    ".ini",
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(config, """
                    [databases]
                    shop = host=%s port=%s dbname=%s user=%s password='%s'
                    [pgbouncer]
                    listen_addr = 127.0.0.1
                    listen_port = %s
                    unix_socket_dir =
                    auth_type = any
                    pool_mode = transaction
                    default_pool_size = 4
                    server_round_robin = 1
                    server_reset_query_always = 1
                    ignore_startup_parameters = extra_float_digits
                    """.formatted(
                            server.getServerNames()[0],
                            server.getPortNumbers()[0],
                            server.getDatabaseName(),
                            server.getUser(),
                            server.getPassword(),
                            port));
            List<String> command =
                    new ArrayList<>(List.of(program().orElseThrow().toString(), "-q"));
            if ("root".equals(System.getProperty("user.name"))) {
                command.addAll(List.of("-u", "nobody"));
            }
            command.add(config.toString());
            process = new ProcessBuilder(command)
                    .inheritIO()
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            url = "jdbc:postgresql://127.0.0.1:" + port + "/shop?user=shop&prepareThreshold=0";
            awaitReady();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("PgBouncer did not start", e);
        }
    }

    /** Below the range of outgoing connections, one of which could take the port before PgBouncer does. */
    private static int freePort() throws IOException {
        for (int attempt = 1; ; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(20_000, 30_000);
            try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                if (attempt == 20) {
                    throw taken;
                }
            }
        }
    }

    private void awaitReady() throws IOException, InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try {
                DriverManager.getConnection(url).close();
                return;
            } catch (SQLException notYet) {
                if (attempt == 200 || !process.isAlive()) {
                    close();
                    throw new IOException(notYet);
                }
                Thread.sleep(50);
            }
        }
    }

    String url() {
        return url;
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly();
        Files.delete(config);
    }
}
