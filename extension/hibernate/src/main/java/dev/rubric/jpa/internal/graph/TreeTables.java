package dev.rubric.jpa.internal.graph;

import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.row.RowTable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** The tables of one write, by their schemas' names, with what is worked out once for each. */
public final class TreeTables {
    private final WriteCaller caller;
    private final Function<String, RowTable> source;
    private final Map<String, RowTable> tables = new HashMap<>();
    private final Map<TableLayout, Map<WriteKind, RowRules>> rules = new HashMap<>();
    private final Map<TableLayout, Map<String, Ownership>> ownerships = new HashMap<>();

    private final Map<TableLayout, Long> rehearsed = new HashMap<>();

    public TreeTables(WriteCaller caller, Function<String, RowTable> source) {
        this.caller = caller;
        this.source = source;
    }

    RowTable of(TableLayout layout) {
        return named(layout.schema().name());
    }

    private RowTable named(String schema) {
        return tables.computeIfAbsent(schema, source);
    }

    /** Counts rows that a dry run inserts into a table, and returns how many came before. */
    long rehearse(TableLayout layout, int rows) {
        return rehearsed.merge(layout, (long) rows, Long::sum) - rows;
    }

    /** By the primary key. */
    RowRules rules(TableLayout layout, WriteKind kind) {
        return rules.computeIfAbsent(layout, first -> new EnumMap<>(WriteKind.class))
                .computeIfAbsent(kind, first -> new RowRules(layout, kind, caller));
    }

    Ownership ownership(TableLayout parent, Relation relation) {
        return ownerships
                .computeIfAbsent(parent, first -> new HashMap<>())
                .computeIfAbsent(
                        relation.name(),
                        first -> Ownership.of(
                                parent, relation, named(relation.holder()).layout(), caller.scope()));
    }
}
