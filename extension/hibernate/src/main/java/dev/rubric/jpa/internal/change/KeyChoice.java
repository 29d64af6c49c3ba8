package dev.rubric.jpa.internal.change;

import dev.rubric.internal.table.TableSpec;
import java.util.List;
import java.util.Set;

/** Finds the key by which a write matches its rows, from the fields that its caller names. */
record KeyChoice(TableLayout layout) {
    TableSpec.Key named(List<String> fields) {
        Set<TableSpec.Column> wanted = Set.copyOf(
                layout.withoutTenant(fields.stream().map(layout.table()::column).toList()));
        TableSpec.Key found = null;
        for (TableSpec.Key key : layout.keys()) {
            boolean fits = fields.isEmpty() || wanted.equals(Set.copyOf(layout.withoutTenant(key.columns())));
            if (fits && key.condition() == null) {
                return withinTenant(key);
            }
            found = fits && found == null ? key : found;
        }
        if (found != null) {
            return withinTenant(found);
        }
        List<List<String>> known = layout.keys().stream()
                .map(key -> layout.withoutTenant(key.columns()).stream()
                        .map(column -> column.field().name())
                        .toList())
                .toList();
        throw new IllegalArgumentException(fields + " is not a unique key of "
                + layout.schema().name() + ", whose keys are " + known + "; declare it with unique or @unique");
    }

    /** A key that holds across tenants finds only the tenant's own row. Another's is in the way of the insert. */
    private TableSpec.Key withinTenant(TableSpec.Key key) {
        List<TableSpec.Column> columns = layout.withTenant(key.columns());
        return columns.equals(key.columns())
                ? key
                : new TableSpec.Key(
                        key.name(),
                        columns,
                        key.where(),
                        key.field(),
                        key.condition(),
                        key.nullsEqual(),
                        key.deferral(),
                        key.ignoresCase());
    }
}
