package dev.rubric.jpa.internal.catalog;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.postgresql.util.ServerErrorMessage;

/** The table that a server's error names, with its constraint or its column. */
record ErrorPlace(
        String schema,
        String table,
        @Nullable String constraint,
        @Nullable String column) {
    static @Nullable ErrorPlace of(ServerErrorMessage error, TableCatalog catalog) {
        String table = error.getTable();
        if (table != null) {
            return new ErrorPlace(
                    requireNonNullElse(error.getSchema(), ""), table, error.getConstraint(), error.getColumn());
        }
        ShardNames shards = catalog.shardNames();
        return shards == null ? null : shards.find(error);
    }
}
