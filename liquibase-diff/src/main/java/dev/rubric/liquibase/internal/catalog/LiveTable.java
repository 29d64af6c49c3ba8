package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A table or a view as {@code pg_catalog} describes it.
 *
 * @param name with no schema when it is in the connection's own
 * @param partitionKey what follows {@code PARTITION BY}, if it is partitioned
 * @param indexes those behind primary keys and other constraints too
 */
public record LiveTable(
        TableSpec.Name name,
        Kind kind,
        @Nullable String partitionKey,
        List<Column> columns,
        List<Index> indexes,
        List<Check> checks,
        List<ForeignKey> foreignKeys,
        RowSecurity security) {

    public enum Kind {
        TABLE,
        VIEW,
        MATERIALIZED_VIEW,
        FOREIGN_TABLE
    }

    /** When a key is checked. */
    public enum Timing {
        NOT_DEFERRABLE(""),
        DEFERRABLE(" DEFERRABLE"),
        DEFERRED(" DEFERRABLE INITIALLY DEFERRED");

        private final String clause;

        Timing(String clause) {
            this.clause = clause;
        }

        /** A key that says nothing is not deferrable. */
        public static Timing of(EntityModel.@Nullable Deferral deferral) {
            return deferral == null ? NOT_DEFERRABLE : valueOf(deferral.name());
        }

        public boolean satisfies(Timing declared) {
            return this == declared || (this == DEFERRED && declared == DEFERRABLE);
        }

        /** With a leading space, unless it is empty. */
        public String clause() {
            return clause;
        }
    }

    /** What a foreign key does when its target changes. */
    public enum Action {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT;

        /** To refuse is PostgreSQL's default, which unlike {@code RESTRICT} can be deferred. */
        public static Action of(EntityModel.@Nullable OnDelete declared) {
            return declared == null || declared == EntityModel.OnDelete.RESTRICT ? NO_ACTION : valueOf(declared.name());
        }

        public boolean satisfies(Action declared) {
            return this == declared || (this == RESTRICT && declared == NO_ACTION);
        }

        public String sql() {
            return name().replace('_', ' ');
        }
    }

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
     * @param type what lies under any domain; null where the language cannot spell it
     * @param collation its name, unquoted; null where it is the type's own
     * @param defaultSql the column's own, not its domain's
     * @param start of its sequence, or 1
     */
    public record Column(
            String name,
            String typeSql,
            @Nullable SqlType type,
            LiveType declared,
            @Nullable String collation,
            boolean nullable,
            @Nullable String defaultSql,
            Generation generation,
            long start) {
        public String sql() {
            return Sql.name(name);
        }

        public String typeWithoutCollation() {
            return declared.printed();
        }

        /** Without an enum's labels, since a rollback may have to leave one that was added. */
        String outline() {
            return Arrays.asList(name, typeSql, nullable, defaultSql, generation, start)
                    .toString();
        }

        public @Nullable String domainDefault() {
            return declared.defaultSql();
        }

        public @Nullable String generatedSql() {
            return generation == Generation.COMPUTED ? defaultSql : null;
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
     * @param columns those that are elements by themselves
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
            IndexShape shape,
            Timing timing,
            boolean valid,
            String definition)
            implements Constraint {
        /** Its definition, without what PostgreSQL prints differently once that has been replayed. */
        String steadyText() {
            return definition.replaceAll(IndexShape.UNSTEADY, "");
        }

        /** As it is once some columns have other names. Its definition stays as it was printed. */
        public Index renamed(String newName, List<String> tableColumns, UnaryOperator<String> newColumn) {
            return new Index(
                    newName,
                    columns.stream().map(newColumn).toList(),
                    primary,
                    unique,
                    constraint,
                    plain,
                    whereNull == null ? null : newColumn.apply(whereNull),
                    shape.renamed(tableColumns, newColumn),
                    timing,
                    valid,
                    definition);
        }

        public boolean isExclusion() {
            return constraint && !unique;
        }
    }

    public record Check(String name, List<String> columns, String expression, boolean valid, String definition)
            implements Constraint {}

    /**
     * A foreign key.
     *
     * @param onDelete null for an action that the language lacks
     * @param nulled the columns that {@code ON DELETE SET NULL} empties, where that is not all of them
     */
    public record ForeignKey(
            String name,
            List<String> columns,
            TableSpec.Name target,
            List<String> targetColumns,
            EntityModel.@Nullable OnDelete onDelete,
            List<String> nulled,
            Action onUpdate,
            Timing timing,
            boolean valid,
            String definition)
            implements Constraint {

        /** As it is once its columns and its target have other names. Its definition stays as it was printed. */
        public ForeignKey renamed(
                UnaryOperator<String> newColumn, TableSpec.Name newTarget, UnaryOperator<String> newTargetColumn) {
            return new ForeignKey(
                    name,
                    columns.stream().map(newColumn).toList(),
                    newTarget,
                    targetColumns.stream().map(newTargetColumn).toList(),
                    onDelete,
                    nulled.stream().map(newColumn).toList(),
                    onUpdate,
                    timing,
                    valid,
                    definition);
        }
    }

    public Optional<Column> findColumn(String name) {
        return columns.stream().filter(column -> column.name.equals(name)).findFirst();
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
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
        return primary.isEmpty()
                ? indexes.stream()
                        .filter(this::identifiesRows)
                        .sorted(Comparator.comparing(index -> !index.plain))
                        .toList()
                : primary;
    }

    private boolean identifiesRows(Index index) {
        return index.unique
                && index.valid
                && index.timing == Timing.NOT_DEFERRABLE
                && index.shape.predicate() == null
                && index.columns.size() == index.shape.elements().size()
                && index.columns.stream()
                        .map(this::column)
                        .allMatch(column -> !column.nullable || column.declared.notNull());
    }

    public List<Constraint> constraints() {
        List<Constraint> all = new ArrayList<>(indexes);
        all.addAll(checks);
        all.addAll(foreignKeys);
        return all;
    }
}
