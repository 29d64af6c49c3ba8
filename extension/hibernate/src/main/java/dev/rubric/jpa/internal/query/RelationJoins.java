package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.entity.RowIdentity;
import java.util.ArrayList;
import java.util.List;

/** How a relation joins its two ends. */
final class RelationJoins {
    /**
     * The far end of a relation.
     *
     * @param linkAlias that of the schema that holds the link: the target, or the join schema
     * @param restriction what a predicate on the target must end with
     */
    record Source(RelationEnds ends, String from, String alias, String linkAlias, String restriction) {
        EntityMapping target() {
            return ends.target();
        }

        /** That a row belongs to the owner with this alias. */
        String joins(String owner) {
            return on(ends.first(), owner, linkAlias) + restriction;
        }
    }

    private RelationJoins() {}

    /** For a statement that reads the owner too. */
    static Source source(HqlBuilder hql, EntityMapping owner, Relation relation, boolean withDeleted) {
        RelationEnds ends = owner.ends(relation);
        if (ends.crossesUnits()) {
            throw new IllegalArgumentException("Cannot filter or sort by " + ends + ": " + relation.target() + " is in "
                    + EntityModel.unitPhrase(ends.target().entity().unit()) + ", and no statement reads two databases;"
                    + " query that unit first, and filter by the keys that it gives");
        }
        return farEnd(hql, ends, withDeleted);
    }

    static Source farEnd(HqlBuilder hql, RelationEnds ends, boolean withDeleted) {
        hql.require(ends);
        String alias = hql.alias();
        String from = hql.entity(ends.target(), withDeleted, alias);
        String restriction = hql.restriction(ends.target(), withDeleted, alias);
        if (ends.isDirect()) {
            return new Source(ends, from, alias, alias, restriction);
        }
        EntityMapping join = ends.first().to();
        String joinAlias = hql.alias();
        Filter joinScope = ScopeFilters.byDefault(join).orElseGet(Filter::allOf);
        String joined = "%s join %s on %s and %s"
                .formatted(
                        from,
                        hql.entity(join, false, joinAlias),
                        on(ends.last(), joinAlias, alias) + hql.restriction(join, false, joinAlias),
                        new FilterPredicates(hql, join, joinAlias).visible(joinScope));
        return new Source(ends, joined, alias, joinAlias, restriction);
    }

    private static String on(RelationEnds.Step step, String from, String to) {
        return RelationEnds.equal(paths(to, step.link()), paths(from, step.own()));
    }

    static List<String> paths(String alias, List<CompiledField> fields) {
        return fields.stream().map(field -> HqlBuilder.path(alias, field)).toList();
    }

    /**
     * What tells a schema's rows apart, to sort by: the key or, with none, the values. A digest of the row stands in for
     * those whose type may have no order.
     */
    static List<String> rowOrder(EntityMapping mapping, String alias) {
        if (!mapping.key().isEmpty()) {
            return paths(alias, mapping.identity());
        }
        List<CompiledField> all = mapping.schema().compiledFields();
        List<String> order = new ArrayList<>(paths(
                alias,
                all.stream()
                        .filter(field -> !field.columnType().isJudgedByDatabase()
                                && !field.model().value().stored().isJson())
                        .toList()));
        if (order.size() < all.size()) {
            order.add(alias + ".`" + RowIdentity.NAME + "`");
        }
        return order;
    }
}
