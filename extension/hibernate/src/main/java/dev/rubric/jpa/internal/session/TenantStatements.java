package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.hibernate.query.sqm.sql.BaseSqmToSqlAstConverter;
import org.hibernate.query.sqm.tree.SqmDmlStatement;
import org.hibernate.query.sqm.tree.SqmJoinType;
import org.hibernate.query.sqm.tree.domain.SqmPath;
import org.hibernate.query.sqm.tree.from.SqmCrossJoin;
import org.hibernate.query.sqm.tree.from.SqmFrom;
import org.hibernate.query.sqm.tree.from.SqmJoin;
import org.hibernate.query.sqm.tree.insert.SqmInsertStatement;
import org.hibernate.query.sqm.tree.select.SqmQuerySpec;
import org.hibernate.query.sqm.tree.update.SqmUpdateStatement;
import org.hibernate.spi.NavigablePath;

/** Refuses the JPQL and Criteria statements that a condition on the tenant cannot hold to one tenant. */
record TenantStatements(EntityMapping mapping) {

    /** An insert or an assignment could put a row in another tenant. */
    void check(BaseSqmToSqlAstConverter<?> query) {
        Object statement = statementOf(query);
        String name = mapping.schema().name();
        if (statement instanceof SqmInsertStatement<?> insert && isOwn(insert.getTarget())) {
            throw new UnsupportedOperationException(
                    "A JPQL insert cannot restrict " + name + " to one tenant; insert through its store");
        } else if (statement instanceof SqmUpdateStatement<?> update && isOwn(update.getTarget())) {
            update.getSetClause().getAssignments().forEach(assignment -> {
                SqmPath<?> path = assignment.getTargetPath();
                String field = EntityMapping.declaredName(
                        path.getReferencedPathSource().getPathName());
                SqmPath<?> owner = path.getLhs();
                if (owner == null || !isOwn(owner) || !leavesTenant(field)) {
                    throw new IllegalArgumentException("An update cannot set " + name + "." + field
                            + ", since a row's tenant never changes; for a relation, set its foreign key field");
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
        if (joins(query)
                .map(SqmJoin::getSqmJoinType)
                .anyMatch(type -> type == SqmJoinType.RIGHT || type == SqmJoinType.FULL)) {
            throw new UnsupportedOperationException("A right or full join cannot restrict "
                    + mapping.schema().name() + " to one tenant; write it as a left join");
        }
    }

    static boolean isCrossJoin(BaseSqmToSqlAstConverter<?> query, NavigablePath path) {
        return joins(query).anyMatch(join -> join instanceof SqmCrossJoin<?> && path.equals(join.getNavigablePath()));
    }

    /** Those of the select, subquery or mutation that is being translated. */
    private static Stream<SqmJoin<?, ?>> joins(BaseSqmToSqlAstConverter<?> query) {
        if (query.getCurrentSqmQueryPart() instanceof SqmQuerySpec<?> select) {
            return select.getRootList().stream().flatMap(TenantStatements::joinsOf);
        }
        return statementOf(query) instanceof SqmDmlStatement<?> mutation
                ? joinsOf(mutation.getTarget())
                : Stream.empty();
    }

    private static Stream<SqmJoin<?, ?>> joinsOf(SqmFrom<?, ?> from) {
        return Stream.concat(
                from.getSqmJoins().stream().flatMap(join -> Stream.concat(Stream.of(join), joinsOf(join))),
                from.getSqmTreats().stream().flatMap(TenantStatements::joinsOf));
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
