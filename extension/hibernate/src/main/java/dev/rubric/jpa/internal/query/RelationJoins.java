package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.RubricUnit;
import java.util.List;
import org.hibernate.engine.spi.SessionImplementor;

/** How a relation joins its two ends. */
final class RelationJoins {
    /**
     * The far end of a relation.
     *
     * @param linked the schema that holds the link: the target, or the join schema
     * @param link the field that equals the owner's {@link #ownField}
     */
    record Source(
            EntityMapping target,
            String from,
            String alias,
            EntityMapping linked,
            String linkAlias,
            CompiledField link) {}

    /**
     * Rows of the target's fields.
     *
     * @param link where in a row the owner's value is: among the fields, or after them if a join schema holds it
     * @param mayHide whether a row ends with the number 0 if the application's entity does not show it
     */
    record Targets(List<Object[]> rows, int link, boolean mayHide) {
        boolean isHidden(Object[] row) {
            return mayHide && row[row.length - 1].equals(0);
        }
    }

    private RelationJoins() {}

    /** The owner's field that a relation starts from. */
    static CompiledField ownField(EntityMapping owner, Relation relation) {
        return relation.kind() == Relation.Kind.BELONGS_TO
                ? owner.schema().field(relation.by())
                : owner.key().get(0);
    }

    static Source source(HqlBuilder hql, EntityMapping owner, Relation relation, boolean withDeleted) {
        EntityMapping target = owner.other(relation.target());
        String alias = hql.alias();
        String from = HqlBuilder.entity(target, withDeleted, alias);
        EntityModel.Through through = relation.through();
        if (through == null) {
            String link = relation.kind() == Relation.Kind.BELONGS_TO
                    ? target.key().get(0).name()
                    : relation.by();
            return new Source(
                    target, from, alias, target, alias, target.schema().field(link));
        }
        EntityMapping join = owner.other(through.schema());
        String joinAlias = hql.alias();
        Filter joinScope = ScopeFilters.byDefault(join).orElseGet(Filter::allOf);
        String joined = "%s join %s on %s = %s and %s"
                .formatted(
                        from,
                        HqlBuilder.entity(join, false, joinAlias),
                        HqlBuilder.path(joinAlias, join.schema().field(through.targetField())),
                        HqlBuilder.path(alias, target.key().get(0)),
                        new FilterPredicates(hql, join, joinAlias).visible(joinScope));
        return new Source(target, joined, alias, join, joinAlias, join.schema().field(relation.by()));
    }

    /**
     * The targets of many owners in one query. A {@code belongsTo} reads deleted and out-of-scope rows too, to tell
     * them from a dangling key.
     */
    static Targets read(
            RubricUnit unit, SessionImplementor session, EntityMapping owner, Relation relation, List<Object> keys) {
        HqlBuilder hql = new HqlBuilder(unit);
        boolean parent = relation.kind() == Relation.Kind.BELONGS_TO;
        Source source = source(hql, owner, relation, parent);
        Filter scope =
                parent ? Filter.allOf() : ScopeFilters.byDefault(source.target).orElseGet(Filter::allOf);
        List<CompiledField> fields = source.target.schema().compiledFields();
        boolean direct = relation.through() == null;
        FilterPredicates predicates = new FilterPredicates(hql, source.target, source.alias);
        boolean mayHide = parent && source.target.table().isExternal();
        String shown = mayHide ? ", case when " + predicates.isShownByEntity() + " then 1 else 0 end" : "";
        String text = "select %s%s from %s where %s and %s order by %s"
                .formatted(
                        HqlBuilder.columns(source.alias, fields),
                        direct ? shown : ", " + HqlBuilder.path(source.linkAlias, source.link),
                        source.from,
                        hql.among(source.linkAlias, source.linked, source.link, keys),
                        mayHide ? predicates.of(scope) : predicates.visible(scope),
                        HqlBuilder.columns(source.alias, source.target.key()));
        return new Targets(
                hql.bind(session.createSelectionQuery(text, Object[].class)).getResultList(),
                direct ? source.link.index() : fields.size(),
                mayHide);
    }
}
