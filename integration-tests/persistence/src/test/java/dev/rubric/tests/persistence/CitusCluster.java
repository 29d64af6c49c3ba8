package dev.rubric.tests.persistence;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * A database schema of its own on the Citus cluster, since a new database would have no workers. The URL names the
 * coordinator and a superuser, and the nodes must trust the role that this makes.
 */
final class CitusCluster implements AutoCloseable {
    static final String VARIABLE = "RUBRIC_TEST_CITUS_URL";

    private static final Pattern EXPLAINABLE = Pattern.compile("(?i)\\s*(select|insert|update|delete|with)\\b[^;]*");

    private final String name = "test_" + UUID.randomUUID().toString().replace("-", "");
    private final String given = System.getenv(VARIABLE);
    final String url = given + (given.contains("?") ? "&" : "?") + "currentSchema=" + name;

    private volatile Map<String, String> plans;

    private interface Call {
        Object on(Method method, Object[] arguments) throws Throwable;
    }

    CitusCluster() {
        execute("create schema " + name);
    }

    DataSource source() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return source;
    }

    /** A URL for a role that may write the tables that are there now, and does not bypass row security. */
    String createRole() {
        execute("create role " + name + " login");
        execute("grant usage on schema %1$s to %1$s; grant all on all tables in schema %1$s to %1$s".formatted(name));
        return url + "&user=" + name;
    }

    /** Returns the first column of the last statement's rows, as text. */
    List<String> execute(String sql) {
        return execute(url, sql);
    }

    static List<String> execute(String url, String sql) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            List<String> texts = List.of();
            for (boolean rows = statement.execute(sql);
                    rows || statement.getUpdateCount() >= 0;
                    rows = statement.getMoreResults()) {
                texts = rows ? texts(statement.getResultSet()) : texts;
            }
            return texts;
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    private static List<String> texts(ResultSet rows) throws SQLException {
        List<String> texts = new ArrayList<>();
        while (rows.next()) {
            texts.add(rows.getString(1));
        }
        return texts;
    }

    /** The plan of each statement that the work sends through a source from {@link #explaining}. */
    Map<String, String> plansOf(Runnable work) {
        Map<String, String> found = new LinkedHashMap<>();
        plans = found;
        try {
            work.run();
            return found;
        } finally {
            plans = null;
        }
    }

    DataSource explaining(DataSource pool) {
        return proxy(DataSource.class, (method, arguments) -> {
            Object result = method.invoke(pool, arguments);
            return result instanceof Connection connection ? explaining(connection) : result;
        });
    }

    private Connection explaining(Connection connection) {
        return proxy(Connection.class, (method, arguments) -> {
            Object result = method.invoke(connection, arguments);
            return plans != null
                            && result instanceof PreparedStatement statement
                            && EXPLAINABLE.matcher((String) arguments[0]).matches()
                    ? explaining(
                            statement, (String) arguments[0], connection.prepareStatement("explain " + arguments[0]))
                    : result;
        });
    }

    /** The twin is given the same parameters. */
    private PreparedStatement explaining(PreparedStatement statement, String sql, PreparedStatement twin) {
        return proxy(PreparedStatement.class, (method, arguments) -> {
            String call = method.getName();
            if ((call.startsWith("set") && arguments.length > 1) || call.equals("close")) {
                method.invoke(twin, arguments);
            } else if (call.startsWith("execute")) {
                plans.put(sql, String.join("\n", texts(twin.executeQuery())));
            }
            return method.invoke(statement, arguments);
        });
    }

    private static <T> T proxy(Class<T> type, Call call) {
        return type.cast(Proxy.newProxyInstance(
                CitusCluster.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        return call.on(method, arguments);
                    } catch (InvocationTargetException thrown) {
                        throw thrown.getCause();
                    }
                }));
    }

    @Override
    public void close() {
        execute("drop schema " + name + " cascade");
        execute("drop role if exists " + name);
    }
}
