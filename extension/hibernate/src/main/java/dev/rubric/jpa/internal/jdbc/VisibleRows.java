package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which rows an export reads: the live ones of a tenant.
 *
 * @param tenants gives a table's tenant, or null for all its rows
 */
record VisibleRows(Function<TableSpec, @Nullable Object> tenants) {
    List<String> tests(TableSpec table, String alias) {
        List<String> tests = new ArrayList<>();
        Object tenant = tenants.apply(table);
        if (tenant != null) {
            // As a literal, which PostgreSQL reads as the column's type, and from which Citus picks the node.
            tests.add(alias + "." + table.tenant().orElseThrow().sql() + " = " + SqlText.quoted(tenant.toString()));
        }
        table.column(FieldModel.Role.DELETED_AT)
                .ifPresent(column -> tests.add(alias + "." + column.sql() + " IS NULL"));
        return tests;
    }
}
