package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.entity.ReferenceReach;
import dev.rubric.jpa.internal.session.ManagedEntities;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Brings managed entities up to date after a statement that Hibernate does not track. */
public final class StaleEntities {
    private StaleEntities() {}

    /** After one row was written. */
    public static void settle(ManagedEntities managed, EntityMapping mapping, RowChange change) {
        List<GeneratedEntity> held = managed.holding(mapping, change.after());
        if (change.effect() == RowChange.Effect.DELETE) {
            managed.unlink(held);
            settle(managed, mapping, true);
        } else {
            managed.evictCached(mapping, change.after());
            refresh(managed, held);
            settleAll(managed, followers(mapping, change.before(), change.after()));
        }
    }

    /** After rows of this schema were written or, with their cascades, removed. */
    public static void settle(ManagedEntities managed, EntityMapping mapping, boolean removed) {
        Set<EntityMapping> changed = new HashSet<>(
                removed ? ReferenceReach.ofDelete(mapping) : ReferenceReach.ofUpdate(mapping, field -> true));
        changed.add(mapping);
        settleAll(managed, changed);
    }

    /** After rows were inserted, which no entity holds yet. */
    public static void afterInserts(ManagedEntities managed, EntityMapping mapping) {
        managed.evictCached(Set.of(mapping));
        settleAll(managed, Set.of());
    }

    /** After Hibernate has written an entity that had these values. */
    public static void afterFlush(ManagedEntities managed, GeneratedEntity entity, @Nullable Object[] before) {
        managed.relinkFlushed(entity);
        if (managed.unit().hasTenants() && entity.mapping().tenant() == null) {
            // Hibernate has updated only the entry of this session's tenant.
            managed.evictCached(Set.of(entity.mapping()));
        }
        settleAll(managed, followers(entity.mapping(), before, entity.values()));
    }

    private static Set<EntityMapping> followers(
            EntityMapping mapping, @Nullable Object @Nullable [] before, @Nullable Object[] after) {
        return before == null
                ? Set.of()
                : ReferenceReach.ofUpdate(mapping, name -> {
                    CompiledField field = mapping.schema().field(name);
                    return !mapping.codec(field).same(before[field.index()], after[field.index()]);
                });
    }

    /** Any write may change a view. One that has no key is read anew by each query. */
    private static void settleAll(ManagedEntities managed, Set<EntityMapping> changed) {
        if (!changed.isEmpty()) {
            managed.evictCached(changed);
        } else if (!managed.unit().hasViews()) {
            return;
        }
        refresh(
                managed,
                managed.all().stream()
                        .filter(entity -> changed.contains(entity.mapping())
                                || (entity.mapping().table().isView()
                                        && !entity.mapping().key().isEmpty()))
                        .toList());
    }

    /** An entity whose row is gone, or has a new key, is detached. */
    private static void refresh(ManagedEntities managed, List<GeneratedEntity> entities) {
        if (entities.isEmpty()) {
            return;
        }
        Set<GeneratedEntity> gone = new HashSet<>();
        Set<GeneratedEntity> stale = new LinkedHashSet<>();
        entities.stream()
                .collect(Collectors.groupingBy(GeneratedEntity::getClass))
                .values()
                .forEach(ofOneClass -> compare(managed, ofOneClass, gone, stale));
        stale.addAll(managed.unlink(gone));
        stale.removeAll(gone);
        gone.forEach(managed.session()::detach);
        stale.forEach(managed.session()::refresh);
    }

    /** One query finds which of one class's entities differ from their rows. */
    private static void compare(
            ManagedEntities managed,
            List<GeneratedEntity> entities,
            Set<GeneratedEntity> gone,
            Set<GeneratedEntity> stale) {
        EntityMapping mapping = entities.get(0).mapping();
        RowSelection selection = new RowSelection(mapping);
        selection.scoped = false;
        selection.rows = entities.get(0).getClass().getName().equals(mapping.entityName(false))
                ? RowSelection.Rows.LIVE
                : RowSelection.Rows.ALL;
        selection.filters.add(RecordKeys.spanning(
                mapping,
                entities.stream().map(entity -> mapping.keyOf(entity.values())).toList()));
        Map<List<@Nullable Object>, @Nullable Object[]> rows = new HashMap<>();
        new SelectionStatements(managed.unit(), managed.session(), selection)
                .rows(false)
                .getResultList()
                .forEach(row -> rows.put(mapping.keyOf(row), row));
        for (GeneratedEntity entity : entities) {
            @Nullable Object[] row = rows.get(mapping.keyOf(entity.values()));
            if (row == null) {
                gone.add(entity);
            } else if (!Arrays.equals(row, entity.values())) {
                stale.add(entity);
            }
        }
    }
}
