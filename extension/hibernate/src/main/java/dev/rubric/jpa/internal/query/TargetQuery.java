package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.session.RubricUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The one statement that reads a relation's targets for many owners. */
final class TargetQuery {
    private final RelationEnds ends;
    private final RowSelection selection;
    private final List<CompiledField> fields;

    /**
     * Rows of the target's {@link #fields}, as slots.
     *
     * @param links where in a row the owner's values are: among the fields, or after them if a join schema holds them
     * @param mayHide whether a row ends with the number 0 if the application's entity does not show it
     * @param offset how many of each owner's rows are still to be skipped
     * @param limit how many of them to keep after that
     */
    record Targets(List<Object[]> rows, List<Integer> links, boolean mayHide, long offset, long limit) {
        Object link(Object[] row, int part) {
            return row[links.get(part)];
        }

        boolean isHidden(Object[] row) {
            return mayHide && row[row.length - 1].equals(0);
        }
    }

    TargetQuery(RelationEnds ends, RowSelection asked, boolean across, @Nullable PastRows past) {
        this.ends = ends;
        this.selection = asked.copy();
        selection.across = across;
        if (past != null) {
            past.follow(ends.owner().table(), ends.relation());
            selection.lookBack(past);
            selection.fields.forEach(field -> PastRows.requireKept(asked.mapping.schema(), field));
        }
        EntityMapping target = selection.mapping;
        ends.relation()
                .order()
                .forEach(term -> selection.order.add(
                        SortTerm.parse(term.field() + (term.descending() ? " desc" : " asc"), target)));
        selection.scoped &= !ends.isBelongsTo();
        this.fields = selection.fields.equals(target.schema().compiledFields()) ? selection.fields : withNeeded();
    }

    /** The selected fields, and those that tell whose a row is, which it is and whether it is deleted. */
    private List<CompiledField> withNeeded() {
        EntityMapping target = selection.mapping;
        return Stream.of(
                        selection.columns().stream(),
                        ends.last().link().stream().map(field -> target.schema().field(field.name())),
                        target.key().stream(),
                        Stream.ofNullable(target.field(FieldModel.Role.DELETED_AT)))
                .flatMap(some -> some)
                .distinct()
                .toList();
    }

    RelationEnds ends() {
        return ends;
    }

    List<CompiledField> fields() {
        return fields;
    }

    /** Whether it may leave out a target that exists. In the past, the target's history may begin later. */
    boolean isNarrowed() {
        return !selection.filters.isEmpty()
                || selection.past != null
                || selection.after != null
                || selection.rows == RowSelection.Rows.DELETED
                || isPaged();
    }

    boolean showsDeleted() {
        return selection.rows != RowSelection.Rows.LIVE;
    }

    private boolean isPaged() {
        return selection.limit >= 0 || selection.offset > 0;
    }

    /** A {@code belongsTo} reads deleted and out-of-scope rows too, to tell them from a dangling key. */
    Targets read(RubricUnit unit, SessionImplementor session, List<ArrayRecord> owners) {
        HqlBuilder hql = new HqlBuilder(unit, selection.past);
        RelationJoins.Source source = RelationJoins.farEnd(hql, ends, ends.isBelongsTo() || showsDeleted());
        EntityMapping target = ends.target();
        FilterPredicates predicates = new FilterPredicates(hql, target, source.alias());
        boolean mayHide = ends.isBelongsTo() && target.table().isExternal();
        List<String> owner =
                RelationJoins.paths(source.linkAlias(), ends.first().link());

        List<String> columns = new ArrayList<>(RelationJoins.paths(source.alias(), fields));
        columns.addAll(ends.isDirect() ? List.of() : owner);
        List<Integer> links = owner.stream().map(columns::indexOf).toList();
        if (mayHide) {
            columns.add("case when " + predicates.isShownByEntity() + " then 1 else 0 end");
        }
        Filter condition = selection.condition();
        String from = " from " + source.from() + " where " + among(hql, source, owners) + source.restriction() + " and "
                + (mayHide ? predicates.of(condition) : predicates.visible(condition));
        List<String> order = new ArrayList<>();
        selection.order.forEach(term -> order.add(SelectionStatements.sortSql(hql, target, source.alias(), term)));
        order.addAll(RelationJoins.rowOrder(target, source.alias()));
        KeySort sort = KeySort.of(selection, fields);
        String orderBy = sort != null ? "" : " order by " + String.join(", ", order);

        // Strict JPQL has no subquery in `from`, so there the pages are cut from all the rows.
        boolean ranks = isPaged()
                && ends.relation().kind() == Relation.Kind.HAS_MANY
                && !unit.factory().getSessionFactoryOptions().getJpaCompliance().isJpaQueryComplianceEnabled();
        String text = ranks
                ? ranked(hql, columns, "partition by " + String.join(", ", owner) + orderBy, from)
                : "select " + String.join(", ", columns) + from + orderBy;
        List<Object[]> rows = hql.bind(session.createSelectionQuery(text, Object[].class))
                .setTupleTransformer(SlotRows.of(target, fields))
                .getResultList();
        return new Targets(
                sort == null ? rows : sort.sorted(rows),
                links,
                mayHide,
                ranks ? 0 : selection.offset,
                ranks ? Integer.MAX_VALUE : limit());
    }

    private long limit() {
        return selection.limit < 0 ? Integer.MAX_VALUE : selection.limit;
    }

    /** Each owner's page. A target that a join schema links twice has one place. */
    private String ranked(HqlBuilder hql, List<String> columns, String window, String from) {
        String rows = hql.alias();
        StringJoiner inner = new StringJoiner(", ");
        StringJoiner outer = new StringJoiner(", ");
        for (int i = 0; i < columns.size(); i++) {
            inner.add(columns.get(i) + " as c" + i);
            outer.add(rows + ".c" + i);
        }
        inner.add((ends.isDirect() ? "row_number" : "dense_rank") + "() over (" + window + ") as place");
        return "select %s from (select %s%s) %s where %4$s.place between %s and %s order by %4$s.place"
                .formatted(
                        outer,
                        inner,
                        from,
                        rows,
                        hql.parameter(selection.offset + 1L),
                        hql.parameter(selection.offset + limit()));
    }

    /** A list of tuples would have a length limit, so a composite link also admits other combinations of the same parts. */
    private String among(HqlBuilder hql, RelationJoins.Source source, List<ArrayRecord> owners) {
        RelationEnds.Step step = ends.first();
        StringJoiner among = new StringJoiner(" and ");
        for (int part = 0; part < step.link().size(); part++) {
            int own = step.own().get(part).index();
            Stream<Object> values = owners.stream().map(owner -> requireNonNull(owner.slot(own)));
            CompiledField link = step.link().get(part);
            List<Object> wanted = (step.link().size() == 1 ? values : values.distinct()).toList();
            among.add(
                    hql.takesAmong(step.to().codec(link).column())
                            ? hql.among(source.linkAlias(), step.to(), link, wanted)
                            : new FilterPredicates(hql, step.to(), source.linkAlias())
                                    .of(Filter.in(link.name(), wanted)));
        }
        return among.toString();
    }
}
