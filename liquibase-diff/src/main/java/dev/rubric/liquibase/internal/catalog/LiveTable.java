package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table as {@code pg_catalog} describes it.
 *
 * @param name with no schema when it is in the connection's own
 * @param partitionKey what follows {@code PARTITION BY}, if it is partitioned
 * @param indexes those behind primary keys and other constraints too
 */
public record LiveTable(
        TableSpec.Name name,
        @Nullable String partitionKey,
        List<Column> columns,
        List<Index> indexes,
        List<Check> checks,
        List<ForeignKey> foreignKeys) {

    public enum Generation {
        NONE,
        IDENTITY,
        IDENTITY_ALWAYS,
        SERIAL,
        /** {@code GENERATED ALWAYS AS (…)}; the expression stands as the column's default. */
        COMPUTED;

        public boolean counts() {
            return this != NONE && this != COMPUTED;
        }
    }

    /**
     * One column.
     *
     * @param typeSql as in DDL, with any collation
     * @param type a domain's base type; null for one that Rubric cannot read and write
     * @param start of its sequence, or 1
     */
    public record Column(
            String name,
            String typeSql,
            @Nullable SqlType type,
            boolean nullable,
            @Nullable String defaultSql,
            Generation generation,
            long start) {
        public String sql() {
            return Sql.name(name);
        }

        public String typeWithoutCollation() {
            return typeSql.replaceFirst("(?s) COLLATE .*", "");
        }
    }

    public sealed interface Constraint {
        String name();

        List<String> columns();

        /** What follows {@code ADD CONSTRAINT name}; for an index that is no constraint, the whole statement. */
        String definition();
    }

    /**
     * An index, or the constraint that it serves.
     *
     * @param plain whether it is a valid, immediate B-tree over whole columns in their usual order
     * @param whereNull the column of a predicate {@code column IS NULL}; with any other predicate it is not plain
     */
    public record Index(
            String name,
            List<String> columns,
            boolean primary,
            boolean unique,
            boolean constraint,
            boolean plain,
            @Nullable String whereNull,
            String definition)
            implements Constraint {}

    public record Check(String name, List<String> columns, String expression, boolean valid, String definition)
            implements Constraint {}

    /** A foreign key; {@code onDelete} is null for an action that the language lacks. */
    public record ForeignKey(
            String name,
            List<String> columns,
            TableSpec.Name target,
            List<String> targetColumns,
            EntityModel.@Nullable OnDelete onDelete,
            boolean valid,
            String definition)
            implements Constraint {}

    public Optional<Column> findColumn(String name) {
        return columns.stream().filter(column -> column.name.equals(name)).findFirst();
    }

    public Column column(String name) {
        return findColumn(name).orElseThrow();
    }

    /** The primary key, else a unique index that does as well. */
    public Optional<Index> key() {
        return possibleKeys().stream().findFirst();
    }

    /** The primary key alone, else every unique index that does as well. */
    List<Index> possibleKeys() {
        List<Index> primary = indexes.stream().filter(Index::primary).toList();
        return primary.isEmpty() ? indexes.stream().filter(this::identifiesRows).toList() : primary;
    }

    private boolean identifiesRows(Index index) {
        return index.unique
                && index.plain
                && index.whereNull == null
                && index.columns.stream().noneMatch(name -> column(name).nullable);
    }

    public List<Constraint> constraints() {
        List<Constraint> all = new ArrayList<>(indexes);
        all.addAll(checks);
        all.addAll(foreignKeys);
        return all;
    }
}
