package dev.rubric.jpa.internal.catalog;

import java.util.Set;

/**
 * What decides the statements that can write a table.
 *
 * @param arbiters the columns of each key that ON CONFLICT can name
 * @param indexed the columns that are in some index
 */
public record TableTraits(Set<Trait> flags, Set<Set<String>> arbiters, Set<String> indexed) {
    static final TableTraits PLAIN = new TableTraits(Set.of(), Set.of(), Set.of());

    /** {@link TableCatalog}'s query gives these by name. */
    public enum Trait {
        /** A row may be stored elsewhere, so that no statement returns it: a view, or a table with rules or heirs. */
        DIVERTS,
        /** Naming a column in an UPDATE matters even if its value stays, to a trigger or a privilege. */
        WATCHES_COLUMNS,
        /** It has a deferrable key, with which ON CONFLICT has to name its columns. */
        DEFERS_CLASHES,
        /** The role may not select from it. */
        UNREADABLE,
        /** A policy may hide a row from the role that inserted it. */
        ROW_SECURITY,
        /** A partition or a shard has an AFTER trigger. */
        PARTITION_TRIGGERS,
        /** The database has Citus, so the table is distributed, or may become so while the application runs. */
        SHARDED
    }

    public boolean has(Trait trait) {
        return flags.contains(trait);
    }
}
