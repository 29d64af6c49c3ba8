package dev.rubric.jpa.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** What the policies of {@code rowSecurity} need of a transaction. */
public final class RowSecurity {
    private final List<TableSpec> secured;

    public RowSecurity(List<TableSpec> tables) {
        this.secured =
                tables.stream().filter(table -> table.rowPolicy().isPresent()).toList();
    }

    public boolean isUsed() {
        return !secured.isEmpty();
    }

    /** Across tenants, the server is to refuse a statement whose rows a policy would hide. */
    public LocalSettings settings(TenantScope scope) {
        return LocalSettings.of(TableSpec.RowPolicy.SETTING, textOf(scope))
                .with(LocalSettings.of("row_security", scope.isAll() ? "off" : null));
    }

    private @Nullable String textOf(TenantScope scope) {
        if (scope.tenant() == null) {
            return null;
        }
        try {
            return String.valueOf(scope.valueFor(secured.get(0)));
        } catch (IllegalArgumentException notOfThatType) {
            // Work on shared tables goes on, and a call on a tenant's table reports it.
            return null;
        }
    }

    /** Sets the scope for the rest of the transaction, on a plain connection. */
    public void enter(SqlRunner sql, TenantScope scope) throws SQLException {
        if (isUsed()) {
            sql.execute(settings(scope).sqlAfter(LocalSettings.NONE, false));
        }
    }

    /** Whether the server refused a statement across tenants, because a policy applies to the role. */
    public static boolean hidesRows(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof PSQLException refusal && SqlStates.is(refusal, SqlStates.NO_PRIVILEGE)) {
                ServerErrorMessage fields = refusal.getServerErrorMessage();
                return fields != null && "check_enable_rls".equals(fields.getRoutine());
            }
        }
        return false;
    }

    /** What to tell an application whose role is held by no policy. */
    public Optional<String> bypassWarning(SqlRunner sql) throws SQLException {
        List<String> schemas =
                secured.stream().map(table -> table.schema().name()).toList();
        return sql
                .texts(
                        "SELECT rolname FROM pg_roles WHERE rolname = current_user AND (rolsuper OR rolbypassrls)",
                        List.of())
                .stream()
                .findFirst()
                .map(role -> "The role " + role + " is a superuser or has BYPASSRLS, so rowSecurity does not keep its"
                        + " plain SQL to one tenant in " + String.join(", ", schemas)
                        + ". Connect as a role that has neither");
    }
}
