package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The tables of a database.
 *
 * @param currentSchema where a name with no schema lies
 * @param qualified the tables there that are declared with their schema. They keep it, since a file may run elsewhere
 * @param views materialized views and foreign tables too
 */
public record LiveCatalog(
        String currentSchema,
        Set<TableSpec.Name> qualified,
        Map<TableSpec.Name, LiveTable> tables,
        Map<TableSpec.Name, LiveTable> views) {
    /** Of no database at all. */
    public static LiveCatalog empty() {
        return new LiveCatalog("", Set.of(), Map.of(), Map.of());
    }

    /** The one spelling of a table's name. */
    public TableSpec.Name resolve(TableSpec.Name name) {
        if (name.schema() != null && !currentSchema.equals(name.schema())) {
            return name;
        }
        TableSpec.Name full = new TableSpec.Name(currentSchema, name.table());
        return qualified.contains(full) ? full : new TableSpec.Name(null, name.table());
    }

    public Optional<LiveTable> find(TableSpec.Name name) {
        return Optional.ofNullable(tables.get(resolve(name)));
    }

    public Optional<LiveTable> findView(TableSpec.Name name) {
        return Optional.ofNullable(views.get(resolve(name)));
    }

    /** The structure as lines that can be compared. A check goes by its name, as its text changes when replayed. */
    public Set<String> outline() {
        Set<String> lines = new TreeSet<>();
        tables.forEach((name, table) -> {
            // Whether a history keeps past values depends on its rows.
            table.columns().stream()
                    .filter(column -> !(LiveHistory.keepsPast(column) && LiveHistory.isOne(table)))
                    .forEach(column -> lines.add(name + " " + column.outline()));
            table.indexes().forEach(index -> lines.add(name + " " + index.name() + " " + index.steadyText()));
            table.foreignKeys().forEach(key -> lines.add(name + " " + key.name() + " " + key.definition()));
            table.security()
                    .tenantPolicy()
                    .ifPresent(policy -> lines.add(
                            name + " " + policy + " " + table.security().bindsOwner()));
            table.checks()
                    .forEach(check -> lines.add(name + " " + check.name() + " " + new TreeSet<>(check.columns())));
        });
        return lines;
    }
}
