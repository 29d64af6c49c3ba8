package dev.rubric.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class EmbeddedDatabaseTest {
    @TempDir
    static Path project;

    private static Path folder() {
        return project.resolve("my app's").resolve(".rubric");
    }

    @Test
    void isPrivateDurableAndUnicode() throws Exception {
        try (EmbeddedDatabase database = EmbeddedDatabase.open(folder())) {
            assertThat(value(database, "show listen_addresses")).isEqualTo("127.0.0.1");
            assertThat(value(database, "show fsync")).isEqualTo("on");
            assertThat(value(database, "select upper('é')")).isEqualTo("É");
            assertThatThrownBy(() -> DriverManager.getConnection(database.url(), database.user(), "postgres"))
                    .hasMessageContaining("password authentication failed");
            assertThat(database.url() + database).doesNotContain(database.password());
        }
        assertThat(Files.getPosixFilePermissions(folder().resolve("postgres.password")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(folder().resolve(".gitignore")).hasContent("*");
    }

    @Test
    void isSharedUntilTheLastCloses() throws Exception {
        EmbeddedDatabase first = EmbeddedDatabase.open(folder());
        try (EmbeddedDatabase second = EmbeddedDatabase.open(folder())) {
            assertThat(second.url()).isEqualTo(first.url());
            first.close();
            assertThat(value(second, "select 1")).isEqualTo("1");
        }
        assertThatThrownBy(() -> value(first, "select 1")).isInstanceOf(SQLException.class);
    }

    /** Writes a row, says so, and waits to be killed. */
    static final class Owner {
        public static void main(String[] arguments) throws Exception {
            EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(arguments[0]));
            System.out.println(value(database, "create table kept as select 'safe' as v; select v from kept"));
            System.in.read();
        }
    }

    @Test
    void recoversFromAKilledOwnerAndAKilledServer() throws Exception {
        Process owner = launch(Owner.class);
        assertThat(owner.inputReader().readLine()).isEqualTo("safe");
        owner.destroyForcibly().waitFor();

        Path pidFile = folder().resolve("postgres/postmaster.pid");
        try (EmbeddedDatabase adopted = EmbeddedDatabase.open(folder())) {
            assertThat(value(adopted, "select v from kept")).isEqualTo("safe");
            ProcessHandle server = ProcessHandle.of(
                            Long.parseLong(Files.readAllLines(pidFile).get(0)))
                    .orElseThrow();
            List<ProcessHandle> children = server.children().toList();
            server.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        try (EmbeddedDatabase restarted = EmbeddedDatabase.open(folder())) {
            assertThat(value(restarted, "select v from kept")).isEqualTo("safe");
        }
        assertThat(pidFile).doesNotExist();
    }

    @Test
    void namesDataOfAnotherVersion(@TempDir Path other) throws Exception {
        Files.writeString(Files.createDirectory(other.resolve("postgres")).resolve("PG_VERSION"), "14\n");

        assertThatThrownBy(() -> EmbeddedDatabase.open(other))
                .isInstanceOf(EmbeddedDatabaseException.class)
                .hasMessageContainingAll("is of PostgreSQL 14", "move the folder away");
    }

    @Test
    void aTemporaryOneLeavesNothing() throws Exception {
        Path data;
        try (EmbeddedDatabase database = EmbeddedDatabase.temporary()) {
            data = Path.of(value(database, "show data_directory"));
            assertThat(data).isDirectory();
        }
        assertThat(data.getParent()).doesNotExist();
    }

    /** Exits with the database open, and takes its time over a last query. */
    static final class Leaver {
        public static void main(String[] arguments) {
            EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(arguments[0]));
            database.beforeExit(() -> {
                try {
                    System.out.println(value(database, "select 'still there' from pg_sleep(0.3)"));
                } catch (SQLException e) {
                    throw new IllegalStateException(e);
                }
            });
        }
    }

    @Test
    void servesTheLastActionsOfAnExitingJvm() throws Exception {
        Process leaver = launch(Leaver.class);

        assertThat(leaver.inputReader().readLine()).isEqualTo("still there");
        assertThat(leaver.waitFor()).isZero();
        assertThat(folder().resolve("postgres/postmaster.pid")).doesNotExist();
    }

    private static Process launch(Class<?> main) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName(),
                        folder().toString())
                .start();
    }

    private static String value(EmbeddedDatabase database, String sql) throws SQLException {
        try (Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                statement.getMoreResults();
            }
            ResultSet result = statement.getResultSet();
            result.next();
            return result.getString(1);
        }
    }
}
