package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.lang.reflect.Method;
import org.hibernate.query.sqm.sql.BaseSqmToSqlAstConverter;
import org.hibernate.query.sqm.tree.SqmJoinType;
import org.hibernate.query.sqm.tree.domain.SqmPath;
import org.hibernate.query.sqm.tree.from.SqmFrom;
import org.hibernate.query.sqm.tree.insert.SqmInsertStatement;
import org.hibernate.query.sqm.tree.select.SqmQuerySpec;
import org.hibernate.query.sqm.tree.update.SqmUpdateStatement;

/** Refuses the JPQL and Criteria statements that a condition on the tenant cannot hold to one tenant. */
record TenantStatements(EntityMapping mapping) {

    /** An insert or an assignment could put a row in another tenant. */
    void check(BaseSqmToSqlAstConverter<?> query) {
        Object statement = statementOf(query);
        String name = mapping.schema().name();
        if (statement instanceof SqmInsertStatement<?> insert && isOwn(insert.getTarget())) {
            throw new UnsupportedOperationException(
                    "A JPQL insert cannot keep " + name + " to one tenant; insert through its store");
        } else if (statement instanceof SqmUpdateStatement<?> update && isOwn(update.getTarget())) {
            update.getSetClause().getAssignments().forEach(assignment -> {
                SqmPath<?> path = assignment.getTargetPath();
                String field = EntityMapping.declaredName(path.getReferencedPathSource().getPathName());
                SqmPath<?> owner = path.getLhs();
                if (owner == null || !isOwn(owner) || !leavesTenant(field)) {
                    throw new IllegalArgumentException("An update cannot set " + name + "." + field
                            + ", since a row's tenant never changes; for a relation, set its key's field");
                }
            });
        }
    }

    private boolean leavesTenant(String name) {
        CompiledField field = mapping.schema().findField(name);
        return field != null
                ? !field.equals(mapping.tenant())
                : mapping.relations().stream()
                        .anyMatch(ends -> ends.relation().name().equals(name)
                                && !ends.first().own().contains(mapping.tenant()));
    }

    private boolean isOwn(SqmPath<?> path) {
        Class<?> type = path.getJavaType();
        return path.getLhs() == null && type != null && mapping.equals(EntityLoader.mappingOf(type));
    }

    /** These keep the rows that fail the join's condition, which is where Hibernate puts the tenant. */
    void checkJoins(BaseSqmToSqlAstConverter<?> query) {
        if (query.getCurrentSqmQueryPart() instanceof SqmQuerySpec<?> select
                && select.getRootList().stream().anyMatch(TenantStatements::keepsUnmatched)) {
            throw new UnsupportedOperationException("A right or full join cannot keep "
                    + mapping.schema().name() + " to one tenant; write it as a left join");
        }
    }

    private static boolean keepsUnmatched(SqmFrom<?, ?> from) {
        return from.getSqmJoins().stream()
                .anyMatch(join -> join.getSqmJoinType() == SqmJoinType.RIGHT
                        || join.getSqmJoinType() == SqmJoinType.FULL
                        || keepsUnmatched(join));
    }

    /** Hibernate shows the statement only to the translator's subclasses. */
    private static Object statementOf(BaseSqmToSqlAstConverter<?> query) {
        try {
            Method getter = BaseSqmToSqlAstConverter.class.getDeclaredMethod("getStatement");
            getter.setAccessible(true);
            return getter.invoke(query);
        } catch (ReflectiveOperationException unsupported) {
            throw new IllegalStateException("@tenant does not work with this release of Hibernate", unsupported);
        }
    }
}
