package dev.rubric.jpa.internal.store;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.DeferredInsert;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts new rows into rounds, so that each comes after the new rows that it refers to. */
final class InsertOrder {
    private final boolean oneAtATime;
    private List<DeferredInsert> waiting;
    private boolean entitiesInserted;

    private record RowKey(
            String schema, List<String> columns, @Nullable List<Object> values) {}

    /** With {@code oneAtATime}, the rows of a round cannot refer to each other even within a table. */
    InsertOrder(List<DeferredInsert> inserts, boolean oneAtATime) {
        this.waiting = inserts;
        this.oneAtATime = oneAtATime;
    }

    boolean hasNext() {
        return !waiting.isEmpty();
    }

    /**
     * The next round, in a list for each table. Rows that refer to each other in a ring come together, for the database
     * to judge.
     *
     * @param insertEntities inserts the application's own new entities, once no row is left that can go before them
     */
    Collection<List<DeferredInsert>> next(Runnable insertEntities) {
        BitSet blocked = blocked();
        if (blocked.cardinality() == waiting.size() && !entitiesInserted) {
            insertEntities.run();
            entitiesInserted = true;
            blocked = blocked();
        }
        boolean ring = blocked.cardinality() == waiting.size();
        Map<EntityMapping, List<DeferredInsert>> round = new LinkedHashMap<>();
        List<DeferredInsert> rest = new ArrayList<>();
        for (int i = 0; i < waiting.size(); i++) {
            DeferredInsert insert = waiting.get(i);
            (blocked.get(i) && !ring ? rest : round.computeIfAbsent(insert.mapping(), table -> new ArrayList<>()))
                    .add(insert);
        }
        waiting = rest;
        return round.values();
    }

    /** The rows that must wait for another round. */
    private BitSet blocked() {
        Map<String, Set<TableSpec.ForeignKey>> referrers = waiting.stream()
                .map(DeferredInsert::mapping)
                .distinct()
                .flatMap(mapping -> mapping.table().foreignKeys().stream())
                .collect(Collectors.groupingBy(TableSpec.ForeignKey::target, Collectors.toSet()));
        List<List<RowKey>> keys =
                waiting.stream().map(insert -> keysOf(insert, referrers)).toList();
        Set<RowKey> coming = keys.stream().flatMap(List::stream).collect(Collectors.toSet());
        Map<RowKey, List<Integer>> followers = new HashMap<>();
        Queue<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < waiting.size(); i++) {
            DeferredInsert insert = waiting.get(i);
            EntityMapping mapping = insert.mapping();
            for (TableSpec.ForeignKey reference : mapping.table().foreignKeys()) {
                RowKey target = new RowKey(
                        reference.target(),
                        reference.targetColumns(),
                        TableLayout.valuesIn(reference.columns(), insert.row().values()));
                EntityMapping other = mapping.other(reference.target());
                if (target.values == null || keys.get(i).contains(target)) {
                    continue;
                }
                if (other == mapping && !oneAtATime) {
                    followers.computeIfAbsent(target, key -> new ArrayList<>()).add(i);
                } else if (other.table().isExternal() ? !entitiesInserted : coming.contains(target)) {
                    open.add(i);
                }
            }
        }
        BitSet blocked = new BitSet();
        while (!open.isEmpty()) {
            int row = open.remove();
            if (!blocked.get(row)) {
                blocked.set(row);
                keys.get(row).forEach(key -> open.addAll(followers.getOrDefault(key, List.of())));
            }
        }
        return blocked;
    }

    /** Each key of the row that one of these references could point at. */
    private static List<RowKey> keysOf(DeferredInsert insert, Map<String, Set<TableSpec.ForeignKey>> referrers) {
        TableLayout layout = insert.mapping().layout();
        String schema = layout.schema().name();
        return referrers.getOrDefault(schema, Set.of()).stream()
                .map(reference -> new RowKey(
                        schema,
                        reference.targetColumns(),
                        TableLayout.valuesIn(
                                layout.referred(reference), insert.row().values())))
                .toList();
    }
}
