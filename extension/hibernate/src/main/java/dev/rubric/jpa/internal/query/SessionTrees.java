package dev.rubric.jpa.internal.query;

import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.graph.TreeHooks;
import dev.rubric.jpa.internal.graph.TreeNode;
import dev.rubric.jpa.internal.graph.TreeTables;
import dev.rubric.jpa.internal.graph.TreeWrite;
import dev.rubric.jpa.internal.row.RowTable;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Runs a write of trees in a session, and keeps its entities and caches true. */
public record SessionTrees(ManagedEntities managed, EntityMapping mapping) {

    /** One of the ways in which a {@link TreeWrite} takes its records. */
    public interface TreeCall<T> {
        T on(TreeWrite write) throws SQLException;
    }

    public <T> T write(
            RowRules rules, BulkOptions options, TreeHooks hooks, Consumer<TreeNode> written, TreeCall<T> call) {
        managed.flush();
        Map<TableLayout, Set<RowChange.Effect>> effects = new LinkedHashMap<>();
        List<GeneratedEntity> parents = new ArrayList<>();
        T result = new SessionSql(managed.unit(), managed.session()).run(mapping, null, table -> {
            TreeTables tables = new TreeTables(
                    rules.caller(), name -> new RowTable(mapping.other(name).rowSql(), table.sql(), table.catalog()));
            return call.on(new TreeWrite(tables, hooks, rules, options, node -> {
                RowChange change = node.change();
                if (change != null && change.writes()) {
                    effects.computeIfAbsent(node.layout(), first -> EnumSet.noneOf(RowChange.Effect.class))
                            .add(change.effect());
                }
                if (node.isTouched()) {
                    parents.addAll(
                            managed.holding(mapping.other(node.layout().schema().name()), node.values()));
                }
                written.accept(node);
            }));
        });
        effects.forEach((layout, done) -> {
            EntityMapping changed = mapping.other(layout.schema().name());
            if (done.equals(Set.of(RowChange.Effect.INSERT))) {
                StaleEntities.afterInserts(managed, changed);
            } else {
                StaleEntities.settle(managed, changed, done.contains(RowChange.Effect.DELETE));
            }
        });
        // Its own row may be as it was, but not its lists.
        parents.stream().filter(managed.session()::contains).forEach(managed.session()::refresh);
        return result;
    }
}
