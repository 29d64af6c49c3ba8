package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.bulk.BulkJob;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.row.RowSql;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;

/** Saves trees on a plain connection, for the command. */
public record TreeLoader(CompiledSchema schema, TenantScope scope, Authorship authorship) {

    /** As {@link TableLoader#upsert}. It reads the rows once. */
    public WriteResult upsert(Connection connection, List<String> on, Iterable<?> rows, BulkOptions options)
            throws SQLException {
        Map<String, TableLayout> layouts = schema.tree().stream()
                .collect(Collectors.toMap(CompiledSchema::name, each -> new TableLayout(TableSpec.of(each))));
        TableLayout root = requireNonNull(layouts.get(schema.name()));
        RowRules rules =
                BulkJob.rules(root, WriteKind.UPSERT, root.key(on), new WriteCaller(scope, authorship), options);
        SqlRunner sql = SqlRunner.on(connection);
        TableCatalog catalog = new TableCatalog(TableSpec.all(schema.schemas()));
        catalog.readIfExpired(sql);
        BulkJob.beginLoad(sql, rules.caller());
        TreeTables tables = new TreeTables(
                rules.caller(),
                name -> new RowTable(new RowSql(requireNonNull(layouts.get(name)), true), sql, catalog));
        return new TreeWrite(tables, TreeHooks.NONE, rules, options, node -> {})
                .many(StreamSupport.stream(rows.spliterator(), false)
                        .map(schema::adopt)
                        .iterator());
    }
}
