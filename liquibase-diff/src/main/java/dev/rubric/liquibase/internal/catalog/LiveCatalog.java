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
 */
public record LiveCatalog(String currentSchema, Map<TableSpec.Name, LiveTable> tables) {
    /** Of no database at all. */
    public static LiveCatalog empty() {
        return new LiveCatalog("", Map.of());
    }

    /** The one spelling of a table's name. */
    public TableSpec.Name resolve(TableSpec.Name name) {
        return currentSchema.equals(name.schema()) ? new TableSpec.Name(null, name.table()) : name;
    }

    public Optional<LiveTable> find(TableSpec.Name name) {
        return Optional.ofNullable(tables.get(resolve(name)));
    }

    /** The structure as lines that can be compared. A check goes by its name, as its text changes when replayed. */
    public Set<String> outline() {
        Set<String> lines = new TreeSet<>();
        tables.forEach((name, table) -> {
            table.columns().forEach(column -> lines.add(name + " " + column));
            table.indexes().forEach(index -> lines.add(name + " " + index.name() + " " + index.definition()));
            table.foreignKeys().forEach(key -> lines.add(name + " " + key.name() + " " + key.definition()));
            table.checks()
                    .forEach(check -> lines.add(name + " " + check.name() + " " + new TreeSet<>(check.columns())));
        });
        return lines;
    }
}
