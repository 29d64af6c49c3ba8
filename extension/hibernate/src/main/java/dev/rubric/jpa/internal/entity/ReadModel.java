package dev.rubric.jpa.internal.entity;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.SimpleValue;
import org.hibernate.mapping.Table;

/**
 * Tells Hibernate's boot model of the rows that depend on other tables than their own: those of views, link tables and
 * cascading references. Hibernate then flushes those tables before a query, and drops cached results when they change.
 */
public record ReadModel(Metadata metadata, SqlStringGenerationContext context) {

    /** Runs after {@link BootModel}, which settles the tables' names. */
    public void adjust(EntityLoader unit) {
        for (EntityMapping mapping : unit.mappings()) {
            bindings(mapping).forEach(binding -> mapping.relations().forEach(ends -> link(binding, ends)));
        }
        List<String> everyTable = metadata.collectTableMappings().stream()
                .filter(Table::isPhysicalTable)
                .map(table -> table.getQualifiedName(context))
                .toList();
        for (EntityMapping mapping : unit.mappings()) {
            if (mapping.table().isView()) {
                bindings(mapping).forEach(binding -> readsAnything(binding, everyTable));
            }
            Set<EntityMapping> followers = new LinkedHashSet<>(ReferenceReach.ofUpdate(mapping, field -> true));
            followers.addAll(ReferenceReach.ofDelete(mapping));
            PastEntity past = new PastEntity(mapping);
            if (past.exists()) {
                PersistentClass states = metadata.getEntityBinding(past.entityName());
                states.getTable().setSubselect(past.sql(this::physical));
                readsAnything(states, everyTable);
            }
            for (EntityMapping follower : followers) {
                bindings(follower).forEach(binding -> binding.addSynchronizedTable(tableOf(mapping)));
            }
        }
    }

    private Stream<PersistentClass> bindings(EntityMapping mapping) {
        return Stream.of(mapping.entityName(false), mapping.entityName(true))
                .distinct()
                .map(metadata::getEntityBinding);
    }

    private String tableOf(EntityMapping mapping) {
        return metadata.getEntityBinding(mapping.associatedClass()).getTable().getQualifiedName(context);
    }

    /** What a view is made of is not known, nor which writes cascade into a history. */
    private static void readsAnything(PersistentClass binding, List<String> everyTable) {
        everyTable.forEach(binding::addSynchronizedTable);
        binding.setCached(false);
    }

    private void link(PersistentClass binding, RelationEnds ends) {
        LinkTable links = new LinkTable(ends);
        if (links.isNeeded()) {
            Collection collection = (Collection)
                    binding.getProperty(EntityMapping.attribute(ends.relation().name()))
                            .getValue();
            collection.getCollectionTable().setSubselect(links.sql(this::physical));
            // Otherwise a JPQL delete of the owner first tries to delete from that query.
            ((SimpleValue) collection.getKey()).setOnDeleteAction(OnDeleteAction.CASCADE);
            EntityMapping holder = ends.first().to();
            collection.addSynchronizedTable(tableOf(holder));
            if (holder.table().isView()) {
                metadata.getEntityBindings()
                        .forEach(any ->
                                collection.addSynchronizedTable(any.getTable().getQualifiedName(context)));
            }
        } else if (ends.isToOne() && ends.isAssociation() && !ends.holdsTargetKey()) {
            // The entity's state holds a key that a write of another table changes.
            binding.setCached(false);
        }
    }

    private String physical(String column) {
        return BootModel.physicalName(metadata.getDatabase(), column);
    }
}
