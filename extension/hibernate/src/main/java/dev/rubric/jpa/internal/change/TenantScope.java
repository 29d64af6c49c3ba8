package dev.rubric.jpa.internal.change;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.MissingTenantException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Whose rows a call may see.
 *
 * @param tenant as the application gave it, not yet cast; null for none, and for all
 */
public record TenantScope(@Nullable Object tenant, boolean isAll) {
    public static final TenantScope NONE = new TenantScope(null, false);
    public static final TenantScope ALL = new TenantScope(null, true);

    public static TenantScope of(@Nullable Object tenant) {
        return tenant == null || "".equals(tenant) || AbsentTenant.is(tenant) ? NONE : new TenantScope(tenant, false);
    }

    /** What the table's tenant column must hold; null for a shared table, and across tenants. */
    public @Nullable Object valueFor(TableSpec table) {
        TableSpec.Column column = table.tenant().orElse(null);
        if (column == null || isAll) {
            return null;
        } else if (tenant == null) {
            throw new MissingTenantException(table.schema().name());
        }
        Object value = table.schema()
                .schemas()
                .settings()
                .looseCast(column.field().model().value())
                .apply(tenant instanceof UUID id ? id.toString() : tenant);
        value = value instanceof UncastValue ? column.field().cast(tenant) : value;
        if (value == null || value instanceof UncastValue) {
            throw new IllegalArgumentException("The tenant does not fit "
                    + table.schema().name() + "." + column.field().name() + ", whose type is "
                    + column.field().model().value().typeName());
        }
        return value;
    }
}
