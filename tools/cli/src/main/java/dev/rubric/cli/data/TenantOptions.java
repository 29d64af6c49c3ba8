package dev.rubric.cli.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.RowSecurity;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say whose rows a command reads or writes. */
final class TenantOptions {
    @Option(names = "--tenant", paramLabel = "VALUE", description = "The tenant, for schemas that have @tenant.")
    @Nullable
    String tenant;

    @Option(names = "--all-tenants", description = "Use the rows of every tenant.")
    boolean all;

    boolean isGiven() {
        return all || tenant != null;
    }

    /** The scope, with its value as the tenant fields hold it. */
    TenantScope scope(CompiledSchemas schemas) {
        if (tenant == null) {
            return all ? TenantScope.ALL : TenantScope.NONE;
        }
        return TenantScope.of(value(schemas, tenant));
    }

    /** As {@link #scope(CompiledSchemas)}, for work on this table, which is refused at once if it lacks a tenant. */
    TenantScope scope(CommandCall call, TableSpec table) {
        TenantScope scope = scope(table.schema().schemas());
        if (table.tenant().isPresent() && !isGiven()) {
            throw CommandFailure.missingTenant(table.schema().name(), null);
        } else if (table.tenant().isEmpty() && tenant != null) {
            call.warn(table.schema().name() + " has no @tenant, so every tenant shares its rows");
        }
        return scope;
    }

    Object value(CompiledSchemas schemas, String text) {
        if (all) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "give --tenant or --all-tenants, not both");
        } else if (text.isBlank()) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "--tenant is empty; give the value of the tenant field");
        }
        TableSpec table = TableSpec.all(schemas).stream()
                .filter(each -> each.tenant().isPresent())
                .findFirst()
                .orElseThrow(() -> new CommandFailure(
                        ExitStatus.WRONG_CALL,
                        "no schema has @tenant, so --tenant would select nothing;"
                                + " for a database schema per tenant, give --db-schema"));
        try {
            return requireNonNull(TenantScope.of(text).valueFor(table));
        } catch (IllegalArgumentException unfit) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "--tenant is invalid: " + unfit.getMessage(), unfit);
        }
    }

    /** Tells the row security policies, for the transaction that is about to begin. */
    static void enter(Connection connection, CompiledSchemas schemas, TenantScope scope) throws SQLException {
        new RowSecurity(TableSpec.all(schemas)).enter(SqlRunner.on(connection), scope);
    }
}
