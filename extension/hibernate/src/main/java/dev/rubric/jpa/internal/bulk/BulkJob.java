package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.LockedRows;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.row.RowTable;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.sql.SQLException;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one write of many rows.
 *
 * @param onInsert once the write has gone through, gets each new row's values with its key, and its index in the input
 * @param rehearsed where the write is a step of a dry run, how many keys the earlier steps have made up for this table
 * @param locked where every row of the input is known to be stored, those rows
 */
public record BulkJob(
        RowRules rules,
        RowTable table,
        BulkOptions options,
        @Nullable ObjIntConsumer<@Nullable Object[]> onInsert,
        @Nullable Long rehearsed,
        @Nullable LockedRows locked) {
    public BulkJob(
            RowRules rules,
            RowTable table,
            BulkOptions options,
            @Nullable ObjIntConsumer<@Nullable Object[]> onInsert) {
        this(rules, table, options, onInsert, null, null);
    }

    /** The rules of a write under these options. */
    public static RowRules rules(
            TableLayout layout, WriteKind kind, TableSpec.Key key, WriteCaller caller, BulkOptions options) {
        if (options.isUpdateOnly() && kind != WriteKind.UPDATE && kind != WriteKind.UPSERT) {
            throw new IllegalArgumentException(
                    "updateOnly is for update, save and upsert; leave it out of an insert or a delete");
        }
        return new RowRules(layout, options.isUpdateOnly() ? WriteKind.STRICT_UPDATE : kind, key, caller);
    }

    /** Readies a transaction on a plain connection that does nothing but this caller's write. */
    public static void beginLoad(SqlRunner sql, WriteCaller caller) throws SQLException {
        String settings = caller.authorship().settings().sqlAfter(LocalSettings.NONE, true);
        if (!settings.isEmpty()) {
            sql.execute(settings);
        }
        checkAtOnce(sql);
    }

    /** For the rest of the transaction, a deferred constraint refuses at once, while its row can still be named. */
    public static void checkAtOnce(SqlRunner sql) throws SQLException {
        if (sql.postgres()) {
            sql.execute("SET CONSTRAINTS ALL IMMEDIATE");
        }
    }

    /** Writes in the caller's transaction, which a refusal leaves as it was. */
    public WriteResult write(BatchFeed feed) throws SQLException {
        return sql().postgres() ? new BulkWrite(this, feed).run() : new RowByRowWrite(this, feed).run();
    }

    TableLayout layout() {
        return rules.layout();
    }

    SqlRunner sql() {
        return table.sql();
    }

    ConstraintErrors errors() {
        return new ConstraintErrors(table.catalog(), sql().postgres());
    }

    /** The error of a row that the database refused, or with no row, of the write as a whole. */
    FieldError explain(SQLException refusal, @Nullable RowInput row) {
        return errors().explain(
                        refusal,
                        new ConstraintErrors.Attempt(
                                layout(), rules.kind() == WriteKind.HARD_DELETE, row == null ? null : row.values()));
    }

    /** Whether one refused row keeps all the others out. */
    boolean allOrNothing() {
        return options.rejects().isEmpty();
    }
}
