package dev.rubric.club;

import dev.rubric.embedded.EmbeddedDatabase;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;

/** A primary and its streaming standby, both embedded and on loopback. A commit returns once the standby shows it. */
final class ReplicatedServer implements AutoCloseable {
    final EmbeddedDatabase primary;
    final EmbeddedDatabase standby;

    ReplicatedServer(Path folder) throws IOException {
        Path first = folder.resolve("primary");
        Path second = folder.resolve("standby");
        // The embedded server has no pg_basebackup, and the files of a stopped server do as well.
        EmbeddedDatabase.open(first).close();
        try (Stream<Path> files = Files.walk(first)) {
            for (Path file : files.toList()) {
                Files.copy(file, second.resolve(first.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        Files.writeString(
                first.resolve("postgres/postgresql.auto.conf"),
                "fsync = off\nsynchronous_standby_names = '*'\nsynchronous_commit = remote_apply\n");
        primary = EmbeddedDatabase.open(first);
        Files.createFile(second.resolve("postgres/standby.signal"));
        Files.writeString(
                second.resolve("postgres/postgresql.auto.conf"),
                "fsync = off\nprimary_conninfo = 'host=127.0.0.1 port=%d user=%s password=%s'\n"
                        .formatted(
                                URI.create(primary.url().substring("jdbc:".length()))
                                        .getPort(),
                                primary.user(),
                                primary.password()));
        standby = EmbeddedDatabase.open(second);
    }

    /** Whether the standby follows the primary within some seconds. Until it does, a commit would wait for ever. */
    boolean awaitStreaming() throws InterruptedException {
        JdbcTemplate sql = new JdbcTemplate(primary.dataSource());
        for (int attempt = 0; attempt < 300; attempt++) {
            if (!sql.queryForList("select pid from pg_stat_replication where sync_state = 'sync'")
                    .isEmpty()) {
                return true;
            }
            Thread.sleep(100);
        }
        return false;
    }

    @Override
    public void close() {
        try (primary) {
            standby.close();
        }
    }
}
