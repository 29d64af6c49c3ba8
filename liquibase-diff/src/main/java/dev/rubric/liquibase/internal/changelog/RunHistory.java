package dev.rubric.liquibase.internal.changelog;

import dev.rubric.liquibase.internal.run.PlainStatements;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Liquibase's record of what has run, oldest first. Unlike Liquibase, reading it creates and changes nothing. */
public record RunHistory(List<RanChangeSet> rows) {
    private static final String RETIRED = "replaced/";
    private static final String REPAIRED = "repaired";

    /**
     * One changeset.
     *
     * @param marked whether it was recorded without running
     * @param repaired whether its checksum is of a later text than the one that ran
     */
    public record RanChangeSet(
            String file, String id, String author, @Nullable String checksum, boolean marked, boolean repaired) {
        /** Whether it is of an older changelog, which a baseline has replaced. */
        public boolean isRetired() {
            return file.startsWith(RETIRED);
        }

        public boolean isMade() {
            return author.equals(ChangeScript.AUTHOR);
        }
    }

    public static RunHistory read(Connection connection) throws SQLException {
        List<RanChangeSet> rows = new ArrayList<>();
        if (PlainStatements.holds(
                connection, "to_regclass(quote_ident(current_schema()) || '.databasechangelog') IS NOT NULL")) {
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT filename, id, author, md5sum, exectype = 'MARK_RAN',"
                            + " description = '" + REPAIRED + "'"
                            + " FROM databasechangelog ORDER BY orderexecuted, dateexecuted")) {
                while (row.next()) {
                    rows.add(new RanChangeSet(
                            row.getString(1),
                            row.getString(2),
                            row.getString(3),
                            row.getString(4),
                            row.getBoolean(5),
                            row.getBoolean(6)));
                }
            }
        }
        return new RunHistory(rows);
    }

    /** Their rows stay under another path, since a later file may take the same name. */
    public static void retire(Connection connection, List<String> files) throws SQLException {
        update(connection, "filename = ? || filename", RETIRED, files);
    }

    public static void noteRepair(Connection connection, List<String> files) throws SQLException {
        update(connection, "description = ?", REPAIRED, files);
    }

    private static void update(Connection connection, String assignment, String value, List<String> files)
            throws SQLException {
        for (String file : files) {
            PlainStatements.texts(
                    connection,
                    "UPDATE databasechangelog SET " + assignment + " WHERE filename = ? RETURNING id",
                    value,
                    file);
        }
        connection.commit();
    }
}
