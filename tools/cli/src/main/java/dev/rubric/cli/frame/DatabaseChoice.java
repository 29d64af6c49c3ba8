package dev.rubric.cli.frame;

import dev.rubric.embedded.EmbeddedDatabase;
import java.io.PrintWriter;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** Finds the databases of one run, says which they are, and lets go of the embedded one at the end. */
final class DatabaseChoice implements AutoCloseable {
    private static final String URL_VARIABLE = "RUBRIC_DB_URL";
    private static final String EXAMPLE = "jdbc:postgresql://host:5432/database?user=name";

    private final ProcessContext surroundings;
    private final PrintWriter err;
    private @Nullable DataSource main;
    private @Nullable EmbeddedDatabase embedded;

    DatabaseChoice(ProcessContext surroundings, PrintWriter err) {
        this.surroundings = surroundings;
        this.err = err;
    }

    DataSource main(@Nullable String option) {
        if (main == null) {
            String url = option == null ? surroundings.environment().get(URL_VARIABLE) : option;
            main = url == null ? embedded() : at(option == null ? URL_VARIABLE : "--db", url, "Database");
        }
        return main;
    }

    DataSource other(String option, String url) {
        return at(option, url, "Database of " + option);
    }

    private DataSource embedded() {
        embedded = EmbeddedDatabase.open(surroundings.directory().resolve(".rubric"));
        err.println("Database: " + embedded);
        return embedded.dataSource();
    }

    private DataSource at(String origin, String url, String label) {
        Properties given = parse(origin, url);
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        String user = surroundings.environment().get("RUBRIC_DB_USER");
        String password = surroundings.environment().get("RUBRIC_DB_PASSWORD");
        if (user != null && given.getProperty("user") == null) {
            source.setUser(user);
        }
        // The driver fills in a password from ~/.pgpass, which the variable outranks.
        if (password != null && !url.matches(".*[?&]password=.*")) {
            source.setPassword(password);
        }
        if (given.getProperty("ApplicationName") == null) {
            source.setApplicationName("rubric");
        }
        err.println(label + ": " + url.split("\\?", 2)[0]);
        return source;
    }

    /** No message quotes the URL: in a malformed one, there is no telling where the password is. */
    private static Properties parse(String origin, String url) {
        if (url.isBlank()) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    origin + " is empty; give a URL such as " + EXAMPLE
                            + ", or leave it out to use the embedded database");
        }
        String address = url.split("\\?", 2)[0];
        Properties parsed = address.matches("(?s).*[@;&=].*") ? null : Driver.parseURL(url, null);
        if (parsed == null) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    origin + " is not a PostgreSQL JDBC URL; write it as " + EXAMPLE
                            + ", with the password in RUBRIC_DB_PASSWORD");
        }
        return parsed;
    }

    @Override
    public void close() {
        if (embedded != null) {
            embedded.close();
        }
    }
}
