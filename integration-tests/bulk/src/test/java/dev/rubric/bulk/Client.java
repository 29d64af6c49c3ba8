package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.MANY;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;

import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Another process that upserts teams in an order of its own. After each batch it reports, and waits for its input. */
final class Client implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    Client(Unit unit, int seed) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        process = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Client.class.getName(),
                        unit.database.url(),
                        Integer.toString(seed))
                .redirectErrorStream(true)
                .start();
        output = process.inputReader(StandardCharsets.UTF_8);
    }

    public static void main(String[] arguments) {
        List<Map<String, @Nullable Object>> teams = rows(MANY, n -> row("name", "t" + n));
        Collections.shuffle(teams, new Random(Integer.parseInt(arguments[1])));
        try (EntityManagerFactory factory = new PersistenceConfiguration("client")
                .property(PersistenceConfiguration.JDBC_URL, arguments[0])
                .property(Records.SCHEMAS, Schemas.parse("@schema Team { id: int, name: string(required, unique) }"))
                .createEntityManagerFactory()) {
            WriteResult result = Records.of(factory)
                    .store("Team")
                    .upsert(teams.stream(), BulkOptions.defaults().onProgress(Client::pause), "name");
            System.out.println("done " + result);
        }
    }

    private static void pause(long rows) {
        System.out.println("written " + rows);
        try {
            System.in.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The rest of its next line that begins with this word. */
    String await(String word) throws IOException {
        StringBuilder skipped = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(word + " ")) {
                return line.substring(word.length() + 1);
            }
            skipped.append('\n').append(line);
        }
        throw new AssertionError("The client ended without saying " + word + skipped);
    }

    /** From now on it does not pause. */
    void release() throws IOException {
        process.getOutputStream().close();
    }

    void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
