package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.row.RowSql;
import dev.rubric.jpa.internal.row.RowTable;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Writes many rows on a plain connection, for the command, which starts faster without Hibernate. */
public final class TableLoader {
    private final TableLayout layout;
    private final WriteCaller caller;

    public TableLoader(CompiledSchema schema, TenantScope scope, Authorship authorship) {
        this.caller = new WriteCaller(scope, authorship);
        this.layout = new TableLayout(TableSpec.of(schema));
    }

    /**
     * Saves by a unique key, or with no field by the primary key. It is for a transaction that does nothing else, and
     * for rows that can be read again, by another thread while the server works.
     */
    public WriteResult upsert(Connection connection, List<String> on, Iterable<?> rows, BulkOptions options)
            throws SQLException {
        RowRules rules = BulkJob.rules(layout, WriteKind.UPSERT, layout.key(on), caller, options);
        SqlRunner sql = SqlRunner.on(connection);
        TableCatalog catalog = new TableCatalog(List.of(layout.table()));
        catalog.readIfExpired(sql);
        BulkJob.beginLoad(sql, caller);
        BulkJob job = new BulkJob(rules, new RowTable(new RowSql(layout, true), sql, catalog), options, null);
        try (BatchFeed feed = BatchFeed.repeatable(rules, rows, new InputReader(rules)::read)) {
            return job.write(feed);
        }
    }
}
