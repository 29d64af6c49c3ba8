package dev.rubric.testing;

import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** A new, empty database on the tests' PostgreSQL, dropped on close. */
public final class TestDatabase implements AutoCloseable {
    private final String name = "test_" + UUID.randomUUID().toString().replace("-", "");
    private final String url;

    private TestDatabase() {
        PGSimpleDataSource server = new PGSimpleDataSource();
        server.setUrl(TestServer.URL);
        url = url(server, name, server.getUser(), server.getPassword());
    }

    public static TestDatabase create() {
        TestDatabase database = new TestDatabase();
        run(TestServer.URL, "create database " + database.name);
        return database;
    }

    /** A JDBC URL that holds the user and password. */
    public String url() {
        return url;
    }

    /**
     * Makes a role that may select, insert, update and delete in the tables that {@code public} has now, and nothing
     * else: it has no temporary tables and no sequences. Returns a JDBC URL that logs in as it.
     */
    public String createOrdinaryRole() {
        String password = UUID.randomUUID().toString();
        execute("""
                create role %1$s login password '%2$s';
                revoke temporary on database %3$s from public;
                revoke create on schema public from public;
                grant select, insert, update, delete on all tables in schema public to %1$s""".formatted(ordinaryRole(), password, name));
        PGSimpleDataSource server = new PGSimpleDataSource();
        server.setUrl(url);
        return url(server, name, ordinaryRole(), password);
    }

    /** The name of the role that {@link #createOrdinaryRole} makes. */
    public String ordinaryRole() {
        return name + "_user";
    }

    /** Opens a new connection each time it is asked. */
    public DataSource dataSource() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return source;
    }

    public void execute(String sql) {
        run(url, sql);
    }

    /** The rows of a query, each as its columns' JDBC objects. */
    public List<List<Object>> rows(String sql) {
        return run(url, sql);
    }

    /** The first column of a query's first row. */
    public @Nullable Object value(String sql) {
        return rows(sql).get(0).get(0);
    }

    @Override
    public void close() {
        run(TestServer.URL, "drop database " + name + " with (force)");
        run(TestServer.URL, "drop role if exists " + ordinaryRole());
    }

    static String url(PGSimpleDataSource server, String database, @Nullable String user, @Nullable String password) {
        int port = server.getPortNumbers().length == 0 ? 0 : server.getPortNumbers()[0];
        return "jdbc:postgresql://%s:%d/%s?user=%s&password=%s"
                .formatted(
                        server.getServerNames()[0], port == 0 ? 5432 : port, database, encode(user), encode(password));
    }

    private static String encode(@Nullable String text) {
        return URLEncoder.encode(requireNonNullElse(text, "postgres"), StandardCharsets.UTF_8);
    }

    static List<List<Object>> run(String url, String sql) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            List<List<Object>> rows = new ArrayList<>();
            if (statement.execute(sql)) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    List<Object> row = new ArrayList<>();
                    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                        row.add(result.getObject(column));
                    }
                    rows.add(row);
                }
            }
            return rows;
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
