package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.ArrayText;
import dev.rubric.internal.model.SqlType;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Asks the server whether a type takes a value, and leaves the transaction as it was.
 *
 * @param expression SQL with one parameter, which is the text
 */
public record ValueTrial(String expression, String text) {
    /** As a column of the type takes it. This function runs the type's input with its modifiers, where a cast would cut. */
    public static ValueTrial toStore(String type, boolean array, String text) {
        return new ValueTrial(
                "(SELECT v IS NULL FROM jsonb_to_record(jsonb_build_object('v', ?::text)) AS given(v " + type
                        + (array ? "" : "[]") + "))",
                array ? text : ArrayText.single(text));
    }

    /** As a comparison takes it, which is without the type's modifiers and a domain's rules. */
    public static ValueTrial toCompare(SqlType type, String text) {
        String none = type.isArray() ? "NULL::" + type : "(NULL::" + type + "[])[1]";
        return new ValueTrial("COALESCE(" + none + ", ?) IS NULL", text);
    }

    /** Null if the server takes them all, or cannot be asked, as when the role may not name a type. */
    public static @Nullable SQLException refusal(SqlRunner sql, List<ValueTrial> trials) throws SQLException {
        String select = trials.stream().map(ValueTrial::expression).collect(Collectors.joining(", ", "SELECT ", ""));
        boolean inTransaction = !sql.source().connection().getAutoCommit();
        try {
            // One round trip. A savepoint under which nothing is written costs no transaction id.
            sql.execute(
                    inTransaction ? "SAVEPOINT rubric_trial; " + select + "; RELEASE SAVEPOINT rubric_trial" : select,
                    trials.stream().map(ValueTrial::text).toList());
            return null;
        } catch (SQLException failure) {
            ServerErrorMessage error = failure instanceof PSQLException server ? server.getServerErrorMessage() : null;
            boolean ofStatement = error != null && error.getPosition() > 0;
            if (!ofStatement && !SqlStates.mayBeRefusedValue(failure)) {
                throw failure;
            } else if (inTransaction) {
                sql.execute("ROLLBACK TO SAVEPOINT rubric_trial; RELEASE SAVEPOINT rubric_trial");
            }
            return ofStatement ? null : failure;
        }
    }
}
