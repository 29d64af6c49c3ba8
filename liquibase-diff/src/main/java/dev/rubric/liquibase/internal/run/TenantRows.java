package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.column.SqlText;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ForceLift;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import liquibase.change.AbstractSQLChange;
import liquibase.changelog.ChangeSet;

/** Shows the owner of tenant tables every row of them, where no file that {@code make} wrote does that. */
public final class TenantRows {
    private static final String FORCED =
            "SELECT c.relname FROM pg_class c WHERE c.relforcerowsecurity AND " + ForceLift.LIFTABLE;
    private static final Pattern COMMITS = Pattern.compile("(?i)\\bcommit\\b|\\bend\\s+(transaction|work)\\b");

    private TenantRows() {}

    /** The query's first column, after a {@link ForceLift} that is then rolled back. */
    public static List<String> texts(Connection connection, Optional<String> lift, String query, String... parameters)
            throws SQLException {
        if (lift.isEmpty()) {
            return PlainStatements.texts(connection, query, parameters);
        }
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        Savepoint before = connection.setSavepoint();
        try {
            PlainStatements.execute(connection, lift.get());
            return PlainStatements.texts(connection, query, parameters);
        } finally {
            if (!connection.isClosed()) {
                connection.rollback(before);
                connection.setAutoCommit(autoCommit);
            }
        }
    }

    /** For all tables, if any needs it. */
    static Optional<String> liftAll(Connection connection) throws SQLException {
        return PlainStatements.texts(connection, FORCED).isEmpty()
                ? Optional.empty()
                : Optional.of(ForceLift.where("true"));
    }

    /**
     * How a hand-written changeset runs.
     *
     * @param strict whether a policy that would still hide rows from it is an error
     * @param lift what runs before its first statement
     */
    record Sight(boolean strict, Optional<String> lift) {}

    /** It sees every row of the tables that it names, unless it chooses a tenant itself. */
    static Sight sightOf(ChangeSet changeSet, Connection connection) throws SQLException {
        List<String> forced = PlainStatements.texts(connection, FORCED);
        String text = forced.isEmpty()
                ? ""
                : Stream.concat(changeSet.getChanges().stream(), changeSet.getRollback().getChanges().stream())
                        .map(change -> change instanceof AbstractSQLChange sql ? sql.getSql() : change.getDescription())
                        .collect(Collectors.joining("\n"));
        if (forced.isEmpty() || text.contains("rubric.tenant")) {
            return new Sight(false, Optional.empty());
        }
        List<String> named = forced.stream()
                .filter(table -> Pattern.compile("(?iU)(?<!\\w)" + Pattern.quote(table) + "(?!\\w)")
                        .matcher(text)
                        .find())
                .toList();
        // A commit on the way would show other sessions the lift.
        boolean lifts = !named.isEmpty()
                && changeSet.isRunInTransaction()
                && !COMMITS.matcher(text).find();
        String these = "c.relname = ANY (" + Ddl.texts(named) + ") AND (pg_table_is_visible(c.oid) OR strpos("
                + SqlText.quoted(lifts ? qualifiers(text) : "") + ", ' ' || c.relnamespace::regnamespace || ' ') > 0)";
        return new Sight(true, lifts ? Optional.of(ForceLift.where(these)) : Optional.empty());
    }

    /** The words before a dot, between spaces: the database schemas that the text may name. */
    private static String qualifiers(String text) {
        return Pattern.compile("(?U)(?<!\\w)(\\w++)\"?\\.")
                .matcher(text)
                .results()
                .map(word -> word.group(1).toLowerCase(Locale.ROOT))
                .distinct()
                .collect(Collectors.joining(" ", " ", " "));
    }
}
