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
    /** One changeset; it is marked if it was recorded without running. */
    public record RanChangeSet(
            String file, String id, String author, @Nullable String checksum, boolean marked) {
        public boolean isMade() {
            return author.equals(ChangeScript.AUTHOR);
        }
    }

    public static RunHistory read(Connection connection) throws SQLException {
        List<RanChangeSet> rows = new ArrayList<>();
        if (PlainStatements.holds(
                connection, "to_regclass(quote_ident(current_schema()) || '.databasechangelog') IS NOT NULL")) {
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT filename, id, author, md5sum, exectype = 'MARK_RAN'"
                            + " FROM databasechangelog ORDER BY orderexecuted, dateexecuted")) {
                while (row.next()) {
                    rows.add(new RanChangeSet(
                            row.getString(1), row.getString(2), row.getString(3), row.getString(4), row.getBoolean(5)));
                }
            }
        }
        return new RunHistory(rows);
    }
}
