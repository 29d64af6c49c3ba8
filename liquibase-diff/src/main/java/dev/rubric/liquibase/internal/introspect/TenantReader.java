package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Declares {@code @tenant} for a table that has the policy of {@code rowSecurity}. Nothing else tells a tenant column. */
final class TenantReader {
    private final Connection connection;
    private final ExpressionComparer expressions;
    private final FieldTypes types;

    TenantReader(Connection connection, ExpressionComparer expressions, FieldTypes types) {
        this.connection = connection;
        this.expressions = expressions;
        this.types = types;
    }

    Optional<SchemaDraft> read(LiveTable table, TableSpec.Name stored, String name) throws SQLException {
        RowSecurity security = table.security();
        List<String> read = security.tenantPolicy()
                .map(policy -> policy.reads(table.columnNames()))
                .orElse(List.of());
        if (read.size() != 1 || !security.bindsOwner() || security.isWidened()) {
            return Optional.empty();
        }
        SchemaDraft draft =
                SchemaDraft.keyed(table, stored, name, types, read.get(0)).orElse(null);
        if (draft == null
                || !new GuessTrials(draft, connection, expressions)
                        .holds(
                                draft.alone(),
                                match -> match.hasPolicy()
                                        && match.findPrimaryKey().isPresent())) {
            return Optional.empty();
        }
        return Optional.of(draft);
    }
}
