package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.EntityModel.Through;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The fields that tie a relation together.
 *
 * @param first from the owner to the target, or to the join schema
 * @param last from the join schema to the target; with no join schema, the same as {@code first}
 */
public record RelationEnds(Relation relation, Step first, Step last) {

    /** Two rows belong together where these fields are equal, pair by pair. Between tenant schemas the tenants are a pair. */
    public record Step(EntityMapping from, List<CompiledField> own, EntityMapping to, List<CompiledField> link) {
        private static Step of(EntityMapping from, List<String> own, EntityMapping to, List<String> link) {
            List<CompiledField> near = new ArrayList<>(from.fields(own));
            List<CompiledField> far = new ArrayList<>(to.fields(link));
            CompiledField nearTenant = from.tenant();
            CompiledField farTenant = to.tenant();
            if (nearTenant != null
                    && farTenant != null
                    && (!near.contains(nearTenant) || near.indexOf(nearTenant) != far.indexOf(farTenant))) {
                near.add(0, nearTenant);
                far.add(0, farTenant);
            }
            return new Step(from, List.copyOf(near), to, List.copyOf(far));
        }

        private Step withinTenant() {
            return own.size() > 1
                            && own.get(0).equals(from.tenant())
                            && link.get(0).equals(to.tenant())
                    ? new Step(from, own.subList(1, own.size()), to, link.subList(1, link.size()))
                    : this;
        }
    }

    static RelationEnds of(EntityMapping owner, Relation relation) {
        EntityMapping target = owner.other(relation.target());
        Through through = relation.through();
        if (through != null) {
            EntityMapping join = owner.other(through.schema());
            return new RelationEnds(
                    relation,
                    Step.of(owner, relation.referred(), join, relation.fields()),
                    Step.of(join, through.fields(), target, through.referred()));
        }
        Step only = relation.kind() == Relation.Kind.BELONGS_TO
                ? Step.of(owner, relation.fields(), target, relation.referred())
                : Step.of(owner, relation.referred(), target, relation.fields());
        return new RelationEnds(relation, only, only);
    }

    /** That two lists of expressions are equal, pair by pair, in SQL or JPQL. */
    public static String equal(List<String> left, List<String> right) {
        return IntStream.range(0, left.size())
                .mapToObj(i -> left.get(i) + " = " + right.get(i))
                .collect(Collectors.joining(" and "));
    }

    /** For owners of one known tenant, whose records need not hold it. */
    public RelationEnds withinTenant() {
        return owner().tenant() == null ? this : new RelationEnds(relation, first.withinTenant(), last);
    }

    public EntityMapping owner() {
        return first.from;
    }

    public EntityMapping target() {
        return last.to;
    }

    public boolean isDirect() {
        return relation.through() == null;
    }

    public boolean isBelongsTo() {
        return relation.kind() == Relation.Kind.BELONGS_TO;
    }

    /** Whether the owner's own fields hold the target's primary key. */
    public boolean holdsTargetKey() {
        return isBelongsTo() && target().isKey(first.link);
    }

    /** Whether the target, with any join schema, is in another persistence unit than the owner. */
    public boolean crossesUnits() {
        return !owner().entity().sharesUnit(target().entity());
    }

    /** Whether the entity has an association for it. Hibernate needs the identity of the rows that it links. */
    public boolean isAssociation() {
        int targetKey = target().identity().size();
        return !owner().table().isExternal()
                && !crossesUnits()
                && !bypassesTenant()
                && (targetKey == 1 || (targetKey > 1 && !target().table().isExternal()))
                && (isToOne() || !owner().key().isEmpty());
    }

    /** From a shared row, a formula or a join table would read a tenant's table where nothing can name the tenant. */
    private boolean bypassesTenant() {
        return owner().tenant() == null
                && (first.to.tenant() != null || target().tenant() != null)
                && (isToOne() || !isDirect() || !owner().isKey(first.own));
    }

    /** A {@code hasOne} by one field to a row with a composite key has always been a list. */
    boolean isToOne() {
        return isBelongsTo()
                || (relation.kind() == Relation.Kind.HAS_ONE
                        && isDirect()
                        && (target().identity().size() == 1 || first.own.size() > 1));
    }

    @Override
    public String toString() {
        return owner().schema().name() + "." + relation.name();
    }
}
