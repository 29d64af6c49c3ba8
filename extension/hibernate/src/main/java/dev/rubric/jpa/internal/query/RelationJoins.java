package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.entity.RowIdentity;
import dev.rubric.jpa.internal.session.RubricUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionImplementor;

/** How a relation joins its two ends. */
final class RelationJoins {
    /**
     * The far end of a relation.
     *
     * @param linkAlias that of the schema that holds the link: the target, or the join schema
     */
    record Source(RelationEnds ends, String from, String alias, String linkAlias) {
        EntityMapping target() {
            return ends.target();
        }

        /** That a row belongs to the owner with this alias. */
        String joins(String owner) {
            return on(ends.first(), owner, linkAlias);
        }
    }

    /**
     * Rows of the target's fields.
     *
     * @param links where in a row the owner's values are: among the fields, or after them if a join schema holds them
     * @param mayHide whether a row ends with the number 0 if the application's entity does not show it
     */
    record Targets(List<Object[]> rows, List<Integer> links, boolean mayHide) {
        Object link(Object[] row, int part) {
            return row[links.get(part)];
        }

        boolean isHidden(Object[] row) {
            return mayHide && row[row.length - 1].equals(0);
        }
    }

    private RelationJoins() {}

    static Source source(HqlBuilder hql, EntityMapping owner, Relation relation, boolean withDeleted) {
        RelationEnds ends = owner.ends(relation);
        String alias = hql.alias();
        String from = HqlBuilder.entity(ends.target(), withDeleted, alias);
        if (ends.isDirect()) {
            return new Source(ends, from, alias, alias);
        }
        EntityMapping join = ends.first().to();
        String joinAlias = hql.alias();
        Filter joinScope = ScopeFilters.byDefault(join).orElseGet(Filter::allOf);
        String joined = "%s join %s on %s and %s"
                .formatted(
                        from,
                        HqlBuilder.entity(join, false, joinAlias),
                        on(ends.last(), joinAlias, alias),
                        new FilterPredicates(hql, join, joinAlias).visible(joinScope));
        return new Source(ends, joined, alias, joinAlias);
    }

    private static String on(RelationEnds.Step step, String from, String to) {
        return RelationEnds.equal(paths(to, step.link()), paths(from, step.own()));
    }

    private static List<String> paths(String alias, List<CompiledField> fields) {
        return fields.stream().map(field -> HqlBuilder.path(alias, field)).toList();
    }

    /**
     * The targets of many owners in one query. A list of tuples would have a length limit, so a composite link also
     * admits other combinations of the same parts. A {@code belongsTo} reads deleted and out-of-scope rows too, to tell
     * them from a dangling key.
     */
    static Targets read(RubricUnit unit, SessionImplementor session, RelationEnds ends, List<ArrayRecord> owners) {
        HqlBuilder hql = new HqlBuilder(unit);
        boolean parent = ends.isBelongsTo();
        Source source = source(hql, ends.owner(), ends.relation(), parent);
        EntityMapping target = ends.target();
        RelationEnds.Step step = ends.first();
        Filter scope = parent ? Filter.allOf() : ScopeFilters.byDefault(target).orElseGet(Filter::allOf);
        List<CompiledField> fields = target.schema().compiledFields();
        FilterPredicates predicates = new FilterPredicates(hql, target, source.alias);
        boolean mayHide = parent && target.table().isExternal();
        String shown = mayHide ? ", case when " + predicates.isShownByEntity() + " then 1 else 0 end" : "";
        StringJoiner among = new StringJoiner(" and ");
        List<Integer> links = new ArrayList<>();
        for (int part = 0; part < step.link().size(); part++) {
            int own = step.own().get(part).index();
            Stream<Object> values = owners.stream().map(owner -> requireNonNull(owner.slot(own)));
            CompiledField link = step.link().get(part);
            List<Object> wanted = (step.link().size() == 1 ? values : values.distinct()).toList();
            among.add(
                    hql.takesAmong(step.to().codec(link).column())
                            ? hql.among(source.linkAlias, step.to(), link, wanted)
                            : new FilterPredicates(hql, step.to(), source.linkAlias)
                                    .of(Filter.in(link.name(), wanted)));
            links.add(ends.isDirect() ? link.index() : fields.size() + part);
        }
        String text = "select %s%s from %s where %s and %s order by %s"
                .formatted(
                        HqlBuilder.columns(source.alias, fields),
                        ends.isDirect() ? shown : ", " + HqlBuilder.columns(source.linkAlias, step.link()),
                        source.from,
                        among,
                        mayHide ? predicates.of(scope) : predicates.visible(scope),
                        String.join(", ", rowOrder(target, source.alias)));
        return new Targets(
                hql.bind(session.createSelectionQuery(text, Object[].class)).getResultList(), links, mayHide);
    }

    /**
     * What tells a schema's rows apart, to sort by: the key or, with none, the values. A digest of the row stands in for
     * those whose type may have no order.
     */
    static List<String> rowOrder(EntityMapping mapping, String alias) {
        if (!mapping.key().isEmpty()) {
            return paths(alias, mapping.key());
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
