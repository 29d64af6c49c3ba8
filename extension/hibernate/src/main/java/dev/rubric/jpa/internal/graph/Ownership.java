package dev.rubric.jpa.internal.graph;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.change.TenantScope;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An owned relation, in terms of tables.
 *
 * @param layout that of the children, or of the links
 * @param referred the parent's columns
 * @param referring the children's columns that hold them
 * @param scope that of the write
 */
record Ownership(
        Relation relation,
        TableLayout layout,
        List<TableSpec.Column> referred,
        List<TableSpec.Column> referring,
        TableLayout owner,
        TenantScope scope) {

    static Ownership of(TableLayout parent, Relation relation, TableLayout child, TenantScope scope) {
        return new Ownership(
                relation,
                child,
                columns(parent, relation.referred()),
                columns(child, relation.fields()),
                parent,
                scope);
    }

    private static List<TableSpec.Column> columns(TableLayout layout, List<String> fields) {
        return fields.stream().map(layout.table()::column).toList();
    }

    /** Gives a child's values its parent's key, and returns them. */
    @Nullable
    Object[] under(@Nullable Object[] parent, @Nullable Object[] child) {
        for (int i = 0; i < referring.size(); i++) {
            child[TableLayout.index(referring.get(i))] = parent[TableLayout.index(referred.get(i))];
        }
        return child;
    }

    /** The child in the tenant of the write, or across tenants in that of its parent's row. */
    ArrayRecord admit(@Nullable Object parentTenant, ArrayRecord child) {
        return layout.tenant() == TableLayout.NONE
                ? child
                : new TenantPolicy(layout, tenantUnder(parentTenant)).admit(child);
    }

    private @Nullable Object tenantUnder(@Nullable Object parentTenant) {
        Object own = scope.valueFor(layout.table());
        return own != null || parentTenant instanceof UncastValue ? own : parentTenant;
    }

    /** Whether one parent's children may be those of several tenants. */
    private boolean spansTenants() {
        return scope.equals(TenantScope.ALL) && owner.tenant() == TableLayout.NONE;
    }

    /** The columns by which a parent's children are found. */
    List<TableSpec.Column> lookedUpBy() {
        return spansTenants() ? referring : layout.withTenant(referring);
    }

    /** What this parent's children have in {@link #lookedUpBy}. */
    @Nullable
    Object[] probe(@Nullable Object[] parent) {
        @Nullable Object[] child = under(parent, new Object[layout.codecs().size()]);
        Object tenant = layout.tenant() == TableLayout.NONE ? null : tenantUnder(owner.tenantOf(parent));
        if (tenant != null) {
            // The parent may itself be another tenant, and a null finds none of its rows.
            child[layout.tenant()] =
                    new TenantPolicy(layout, tenant).errorsOf(child).isEmpty() ? tenant : null;
        }
        return child;
    }

    /** What says which child a row is, and whether it is live. */
    BitSet keyFields() {
        BitSet fields = layout.fields(layout.table().primaryKey().columns());
        layout.table().column(FieldModel.Role.DELETED_AT).ifPresent(column -> fields.set(TableLayout.index(column)));
        return fields;
    }

    /** Whether a child's row refers to this parent's. */
    boolean owns(@Nullable Object[] parent, @Nullable Object[] child) {
        return IntStream.range(0, referring.size()).allMatch(i -> {
            int field = TableLayout.index(referring.get(i));
            return layout.codecs().get(field).same(parent[TableLayout.index(referred.get(i))], child[field]);
        });
    }

    /** The columns that tell which related record a row stands for: a link's target, or a child's own key. */
    List<TableSpec.Column> identity() {
        EntityModel.Through through = relation.through();
        List<TableSpec.Column> key = layout.table().primaryKey().columns();
        return through != null ? columns(layout, through.fields()) : spansTenants() ? key : layout.withoutTenant(key);
    }

    /** Equal for rows that stand for the same related record; null if the row does not say. */
    @Nullable
    Object identityOf(List<TableSpec.Column> identity, @Nullable Object[] row) {
        return identityOf(identity, field -> row[field]);
    }

    @Nullable
    Object identityOf(List<TableSpec.Column> identity, IntFunction<@Nullable Object> row) {
        if (identity.size() == 1 && row.apply(TableLayout.index(identity.get(0))) instanceof Long number) {
            return number;
        }
        StringBuilder entry = new StringBuilder();
        for (TableSpec.Column column : identity) {
            Object value = row.apply(TableLayout.index(column));
            if (value == null || value instanceof UncastValue) {
                return null;
            }
            entry.append(column.columnType().identity(value)).append('\0');
        }
        return entry.toString();
    }

    /** As {@link #identityOf}, for a record of the relation's target. */
    @Nullable
    Object identityOf(List<TableSpec.Column> identity, ArrayRecord target) {
        EntityModel.Through through = relation.through();
        @Nullable Object[] row = new Object[layout.codecs().size()];
        for (int i = 0; i < identity.size(); i++) {
            String name = through == null
                    ? identity.get(i).field().name()
                    : through.referred().get(i);
            row[TableLayout.index(identity.get(i))] =
                    target.slot(target.schema().field(name).index());
        }
        return identityOf(identity, row);
    }

    /** The unique keys by which a child with no key of its own is matched. */
    List<TableSpec.Key> keysWithinParent() {
        return layout.table().uniqueKeys().stream()
                .filter(key -> key.columns().containsAll(referring))
                .toList();
    }
}
