package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.Sessions;
import dev.rubric.jpa.internal.session.Unit;
import jakarta.persistence.LockModeType;
import jakarta.persistence.TransactionRequiredException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.hibernate.Timeouts;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.jpa.SpecHints;
import org.hibernate.query.SelectionQuery;
import org.jspecify.annotations.Nullable;

/** Makes one JPQL statement of a selection. */
final class Statements {
    private final SessionImplementor session;
    private final Selection selection;
    private final Hql hql;

    Statements(Unit unit, SessionImplementor session, Selection selection) {
        this.session = session;
        this.selection = selection;
        this.hql = new Hql(unit);
    }

    /** The rows, each in the order of {@link Selection#columns}. */
    SelectionQuery<Object[]> rows(boolean ordered) {
        String text = "select " + Hql.columns(Hql.ROOT, selection.columns()) + " from " + entity() + where()
                + (ordered ? orderBy() : "");
        SelectionQuery<Object[]> query = hql.bind(session.createSelectionQuery(text, Object[].class));
        if (selection.limit >= 0) {
            query.setMaxResults(selection.limit);
        }
        if (selection.offset > 0) {
            query.setFirstResult(selection.offset);
        }
        if (selection.lock != LockModeType.NONE) {
            if (!Sessions.isActive(session)) {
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

    /** Sets these fields, and bumps the version. */
    long update(Map<CompiledField, @Nullable Object> values) {
        StringJoiner assignments = new StringJoiner(", ");
        values.forEach((field, value) -> assignments.add(Hql.path(Hql.ROOT, field) + " = "
                + (value == null ? "null" : hql.value(selection.mapping, field, value))));
        CompiledField version = selection.mapping.field(FieldModel.Role.VERSION);
        if (version != null) {
            assignments.add(Hql.path(Hql.ROOT, version) + " = " + Hql.path(Hql.ROOT, version) + " + 1");
        }
        return execute("update " + entity() + " set " + assignments + where());
    }

    long delete() {
        return execute("delete from " + entity() + where());
    }

    private long execute(String text) {
        return hql.bind(session.createMutationQuery(text)).executeUpdate();
    }

    private String entity() {
        return Hql.entity(selection.mapping, selection.rows != Selection.Rows.LIVE, Hql.ROOT);
    }

    private String where() {
        String predicate = new Predicates(hql, selection.mapping, Hql.ROOT).of(selection.condition());
        return predicate.equals(Predicates.ALWAYS) ? "" : " where " + predicate;
    }

    private String orderBy() {
        StringJoiner terms = new StringJoiner(", ", " order by ", "");
        for (Sort sort : selection.totalOrder()) {
            terms.add(sortKey(selection.mapping, Hql.ROOT, sort.relations(), sort.field())
                    + (sort.descending() ? " desc" : " asc")
                    + (sort.nullsFirst() ? " nulls first" : " nulls last"));
        }
        return terms.toString();
    }

    /** A subquery for each relation, which unlike a join can neither repeat a row nor widen a lock. */
    private String sortKey(EntityMapping mapping, String alias, List<Relation> relations, CompiledField field) {
        if (relations.isEmpty()) {
            return hql.comparable(alias, mapping.codec(field).column());
        }
        Relation relation = relations.get(0);
        Relations.Source source = Relations.source(hql, mapping, relation, false);
        return "(select %s from %s where %s = %s order by %s limit 1)"
                .formatted(
                        sortKey(source.target(), source.alias(), relations.subList(1, relations.size()), field),
                        source.from(),
                        Hql.path(source.linkAlias(), source.link()),
                        Hql.path(alias, Relations.ownField(mapping, relation)),
                        Hql.columns(source.alias(), source.target().key()));
    }
}
