package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.session.SessionSource;
import jakarta.persistence.LockModeType;
import jakarta.persistence.TransactionRequiredException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.hibernate.Timeouts;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.jpa.SpecHints;
import org.hibernate.query.SelectionQuery;
import org.jspecify.annotations.Nullable;

/** Makes one JPQL statement of a selection. */
final class SelectionStatements {
    private final SessionImplementor session;
    private final RowSelection selection;
    private final HqlBuilder hql;

    SelectionStatements(RubricUnit unit, SessionImplementor session, RowSelection selection) {
        this.session = session;
        this.selection = selection;
        this.hql = new HqlBuilder(unit, selection.past);
    }

    /** The rows as slots, each in the order of {@link RowSelection#columns}. */
    SelectionQuery<Object[]> rows(boolean ordered) {
        selection.columns().forEach(field -> hql.require(selection.mapping, field));
        String text = "select " + HqlBuilder.columns(HqlBuilder.ROOT, selection.columns()) + " from " + entity()
                + where() + (ordered ? orderBy() : "");
        SelectionQuery<Object[]> query = hql.bind(session.createSelectionQuery(text, Object[].class))
                .setTupleTransformer(SlotRows.of(selection.mapping, selection.columns()));
        if (selection.limit >= 0) {
            query.setMaxResults(selection.limit);
        }
        if (selection.offset > 0) {
            query.setFirstResult(selection.offset);
        }
        if (selection.lock != LockModeType.NONE) {
            if (!SessionSource.isActive(session)) {
                throw new TransactionRequiredException(
                        "A row lock lasts for a transaction; take it inside records.transaction(...)");
            }
            query.setLockMode(selection.lock);
            if (selection.skipLocked) {
                query.setHint(SpecHints.HINT_SPEC_LOCK_TIMEOUT, Timeouts.SKIP_LOCKED_MILLI);
            }
        }
        return query;
    }

    long count() {
        return hql.bind(session.createSelectionQuery("select count(*) from " + entity() + where(), Long.class))
                .getSingleResult();
    }

    boolean exists() {
        return !hql.bind(session.createSelectionQuery("select 1 from " + entity() + where(), Integer.class))
                .setMaxResults(1)
                .getResultList()
                .isEmpty();
    }

    /** These columns over the rows that match, with the clauses that follow WHERE. */
    SelectionQuery<Object[]> select(List<String> columns, String clauses) {
        String text = "select " + String.join(", ", columns) + " from " + entity() + where() + clauses;
        return hql.bind(session.createSelectionQuery(text, Object[].class));
    }

    /** A path's value for the row. */
    String value(FieldPath path) {
        return over(
                hql,
                selection.mapping,
                HqlBuilder.ROOT,
                path.relations(),
                alias -> hql.value(alias, path.target(), path.value()));
    }

    /** Sets some fields, adds amounts to others, and counts the counters up. */
    long update(
            Map<CompiledField, @Nullable Object> values,
            Map<CompiledField, BigDecimal> amounts,
            List<CompiledField> counters) {
        StringJoiner assignments = new StringJoiner(", ");
        values.forEach((field, value) -> {
            String column = HqlBuilder.path(HqlBuilder.ROOT, field);
            String given = value == null ? "null" : hql.value(selection.mapping, field, value);
            String unchanged = field.model().role() == Role.UPDATED_BY
                    ? new UnchangedRows(hql, selection.mapping).predicate(values, amounts)
                    : null;
            assignments.add(column + " = "
                    + (unchanged == null
                            ? given
                            : "case when " + unchanged + " then " + column + " else " + given + " end"));
        });
        amounts.forEach((field, amount) -> {
            String column = HqlBuilder.path(HqlBuilder.ROOT, field);
            assignments.add(
                    column + " = " + SqlFunction.PLUS.of(column, SqlFunction.DECIMAL.of(hql.parameter(amount))));
        });
        counters.forEach(field ->
                assignments.add("%s = coalesce(%1$s + 1, 0)".formatted(HqlBuilder.path(HqlBuilder.ROOT, field))));
        return execute("update " + entity() + " set " + assignments + where());
    }

    long delete() {
        return execute("delete from " + entity() + where());
    }

    private long execute(String text) {
        return hql.bind(session.createMutationQuery(text)).executeUpdate();
    }

    private String entity() {
        return hql.entity(selection.mapping, selection.rows != RowSelection.Rows.LIVE, HqlBuilder.ROOT);
    }

    private String where() {
        String predicate = new FilterPredicates(hql, selection.mapping, HqlBuilder.ROOT).visible(selection.condition())
                + hql.restriction(selection.mapping, selection.rows != RowSelection.Rows.LIVE, HqlBuilder.ROOT);
        return predicate.equals(FilterPredicates.ALWAYS) ? "" : " where " + predicate;
    }

    private String orderBy() {
        StringJoiner terms = new StringJoiner(", ", " order by ", "");
        for (SortTerm sort : selection.totalOrder()) {
            terms.add(sortSql(hql, selection.mapping, HqlBuilder.ROOT, sort));
        }
        if (selection.mapping.key().isEmpty()) {
            if (selection.order.isEmpty() && selection.limit < 0 && selection.offset == 0) {
                return "";
            }
            RelationJoins.rowOrder(selection.mapping, HqlBuilder.ROOT).forEach(terms::add);
        }
        return terms.toString();
    }

    static String sortSql(HqlBuilder hql, EntityMapping mapping, String alias, SortTerm sort) {
        FieldPath path = sort.path();
        UnaryOperator<String> value = end -> sort.ignoreCase()
                ? "lower(" + hql.printed(end, path.target(), path.value()) + ")"
                : hql.comparable(end, path.target(), path.value());
        return over(hql, mapping, alias, path.relations(), value)
                + SortTerm.direction(sort.descending(), sort.nullsFirst());
    }

    /** A subquery for each relation, which unlike a join can neither repeat a row nor widen a lock. */
    private static String over(
            HqlBuilder hql,
            EntityMapping mapping,
            String alias,
            List<Relation> relations,
            UnaryOperator<String> value) {
        if (relations.isEmpty()) {
            return value.apply(alias);
        }
        Relation relation = relations.get(0);
        RelationJoins.Source source = RelationJoins.source(hql, mapping, relation, false);
        String one = source.joins(alias) + " and "
                + new FilterPredicates(hql, source.target(), source.alias()).visible(Filter.allOf());
        if (relation.kind() == Relation.Kind.HAS_ONE) {
            // Of several, the one with the lowest key counts. JPQL allows no limit in a subquery.
            RelationJoins.Source rival = RelationJoins.source(hql, mapping, relation, false);
            one += " and not exists (select 1 from %s where %s and %s)"
                    .formatted(rival.from(), rival.joins(alias), hasLowerKey(rival, source));
        }
        return "(select %s from %s where %s)"
                .formatted(
                        over(hql, source.target(), source.alias(), relations.subList(1, relations.size()), value),
                        source.from(),
                        one);
    }

    private static String hasLowerKey(RelationJoins.Source left, RelationJoins.Source right) {
        String lower = null;
        left.target().requireKey("A sort by " + left.ends());
        List<CompiledField> key = left.target().identity();
        for (int i = key.size() - 1; i >= 0; i--) {
            String parts =
                    HqlBuilder.path(left.alias(), key.get(i)) + " %s " + HqlBuilder.path(right.alias(), key.get(i));
            lower = lower == null
                    ? parts.formatted("<")
                    : "(" + parts.formatted("<") + " or " + parts.formatted("=") + " and " + lower + ")";
        }
        return requireNonNull(lower);
    }
}
