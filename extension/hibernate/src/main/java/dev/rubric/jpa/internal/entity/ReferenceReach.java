package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.model.EntityModel.OnDelete;
import dev.rubric.internal.model.EntityModel.Reference;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/** The schemas whose rows the rules of foreign keys may change after a write. */
public final class ReferenceReach {
    /** A foreign key, seen from its target. */
    record Referrer(EntityMapping mapping, Reference reference) {}

    private final Set<EntityMapping> reached = new LinkedHashSet<>();
    private final Set<EntityMapping> deleted = new HashSet<>();
    private final Set<Referrer> updated = new HashSet<>();

    private ReferenceReach() {}

    public static Set<EntityMapping> ofDelete(EntityMapping mapping) {
        ReferenceReach reach = new ReferenceReach();
        reach.delete(mapping);
        return reach.reached;
    }

    /** No write changes a primary key, though a cascade may. */
    public static Set<EntityMapping> ofUpdate(EntityMapping mapping, Predicate<String> changed) {
        if (mapping.referrers().isEmpty()) {
            return Set.of();
        }
        ReferenceReach reach = new ReferenceReach();
        reach.update(mapping, field -> !mapping.entity().key().contains(field) && changed.test(field));
        return reach.reached;
    }

    private void delete(EntityMapping mapping) {
        if (deleted.add(mapping)) {
            for (Referrer referrer : mapping.referrers()) {
                if (referrer.reference.onDelete() == OnDelete.CASCADE) {
                    reached.add(referrer.mapping);
                    delete(referrer.mapping);
                } else if (referrer.reference.onDelete() == OnDelete.SET_NULL) {
                    follow(referrer);
                }
            }
        }
    }

    /** Where the schema names no rule, the database may have any. */
    private void update(EntityMapping mapping, Predicate<String> changed) {
        for (Referrer referrer : mapping.referrers()) {
            if (referrer.reference.onUpdate() != OnDelete.RESTRICT
                    && referrer.reference.referred().stream().anyMatch(changed)) {
                follow(referrer);
            }
        }
    }

    private void follow(Referrer referrer) {
        if (updated.add(referrer)) {
            reached.add(referrer.mapping);
            update(referrer.mapping, referrer.reference.fields()::contains);
        }
    }
}
