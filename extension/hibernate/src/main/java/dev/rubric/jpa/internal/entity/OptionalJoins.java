package dev.rubric.jpa.internal.entity;

import jakarta.persistence.criteria.Predicate.BooleanOperator;
import java.util.IdentityHashMap;
import java.util.function.Supplier;
import org.hibernate.engine.spi.LoadQueryInfluencers;
import org.hibernate.metamodel.mapping.EntityAssociationMapping;
import org.hibernate.metamodel.mapping.ForeignKeyDescriptor;
import org.hibernate.query.spi.QueryOptions;
import org.hibernate.query.spi.QueryParameterBindings;
import org.hibernate.query.sqm.ComparisonOperator;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.sql.BaseSqmToSqlAstConverter;
import org.hibernate.query.sqm.tree.SqmStatement;
import org.hibernate.query.sqm.tree.domain.SqmEntityValuedSimplePath;
import org.hibernate.query.sqm.tree.domain.SqmPath;
import org.hibernate.query.sqm.tree.expression.SqmEvery;
import org.hibernate.query.sqm.tree.predicate.SqmComparisonPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmGroupedPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmInPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmJunctionPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmNullnessPredicate;
import org.hibernate.query.sqm.tree.predicate.SqmPredicate;
import org.hibernate.query.sqm.tree.select.SqmQuerySpec;
import org.hibernate.sql.ast.Clause;
import org.hibernate.sql.ast.SqlAstJoinType;
import org.hibernate.sql.ast.spi.SqlAstCreationContext;
import org.hibernate.sql.ast.spi.SqlAstQueryNodeProcessingState;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.ast.tree.expression.Expression;
import org.hibernate.sql.ast.tree.from.CorrelatedTableGroup;
import org.hibernate.sql.ast.tree.from.PluralTableGroup;
import org.hibernate.sql.ast.tree.from.TableGroup;
import org.hibernate.sql.ast.tree.from.TableGroupJoin;
import org.hibernate.sql.ast.tree.predicate.NullnessPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Translates JPQL as Hibernate does, but for a path that ends at an association whose target hides some rows, as soft
 * delete does. Hibernate gives it an inner join, which drops the rows that have no target, so {@code o.customer is null}
 * would match nothing. Here it is a left join. A path that goes on to the target's fields still makes it an inner one.
 */
final class OptionalJoins<T extends Statement> extends BaseSqmToSqlAstConverter<T> {
    private final IdentityHashMap<TableGroup, TableGroupJoin> joins = new IdentityHashMap<>(0);

    OptionalJoins(
            SqmStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context,
            boolean deduplicate) {
        super(context, statement, options, influencers, parameters, bindings, deduplicate);
    }

    @Override
    public NullnessPredicate visitIsNullPredicate(SqmNullnessPredicate predicate) {
        return predicate.getExpression() instanceof SqmEntityValuedSimplePath<?> path
                ? leftJoining(path, () -> super.visitIsNullPredicate(predicate))
                : super.visitIsNullPredicate(predicate);
    }

    @Override
    public Expression visitEntityValuedPath(SqmEntityValuedSimplePath<?> path) {
        return leftJoining(path, () -> super.visitEntityValuedPath(path));
    }

    private <R> R leftJoining(SqmPath<?> path, Supplier<R> visit) {
        if (!(isGenerated(path) || isGenerated(path.getLhs()))
                || getCurrentClauseStack().getCurrent() == Clause.SET) {
            return visit.get();
        }
        if (tableOf(path) == null) {
            joinInSubquery(path);
        }
        TableGroup known = tableOf(path);
        TableGroupJoin own = joins.get(known);
        boolean reused = own != null && own.getJoinType() == SqlAstJoinType.LEFT;
        if (own != null) {
            // Hibernate would not reuse a left join, and add an inner one beside it.
            own.setJoinType(SqlAstJoinType.INNER);
        }
        R result = visit.get();
        TableGroupJoin join = reused ? own : addedJoin(path, known);
        if (join != null && (reused || !isRequired(path))) {
            join.setJoinType(SqlAstJoinType.LEFT);
            joins.put(join.getJoinedGroup(), join);
        }
        return result;
    }

    /** Null if the path took a join that was there before, such as an explicit one, or needs none. */
    private @Nullable TableGroupJoin addedJoin(SqmPath<?> path, @Nullable TableGroup known) {
        TableGroup table = tableOf(path);
        TableGroup owner = ownerOf(path);
        boolean added = table != null
                && !table.equals(known)
                && table.getNavigablePath().equals(path.getNavigablePath());
        return table != null && owner != null && added && forcedJoin(owner, path) != null
                ? owner.findTableGroupJoin(table)
                : null;
    }

    /** Whether the query drops the rows without a target anyway. Hibernate can lock rows as it reads only by inner joins. */
    private boolean isRequired(SqmPath<?> path) {
        return getCurrentSqmQueryPart() instanceof SqmQuerySpec<?> query && requires(query.getRestriction(), path);
    }

    private static boolean requires(@Nullable SqmPredicate condition, SqmPath<?> path) {
        if (condition instanceof SqmNullnessPredicate test) {
            return test.isNegated() && isPath(test.getExpression(), path);
        } else if (condition == null || condition.isNegated()) {
            return false;
        } else if (condition instanceof SqmGroupedPredicate group) {
            return requires(group.getSubPredicate(), path);
        } else if (condition instanceof SqmJunctionPredicate junction) {
            return junction.getOperator() == BooleanOperator.AND
                    && junction.getPredicates().stream().anyMatch(part -> requires(part, path));
        } else if (condition instanceof SqmComparisonPredicate comparison) {
            return comparison.getSqmOperator() != ComparisonOperator.DISTINCT_FROM
                    && comparison.getSqmOperator() != ComparisonOperator.NOT_DISTINCT_FROM
                    && !(comparison.getRightHandExpression() instanceof SqmEvery<?>)
                    && (isPath(comparison.getLeftHandExpression(), path)
                            || isPath(comparison.getRightHandExpression(), path));
        }
        return condition instanceof SqmInPredicate<?> in && isPath(in.getTestExpression(), path);
    }

    private static boolean isPath(Object expression, SqmPath<?> path) {
        return expression instanceof SqmPath<?> other
                && other.getNavigablePath().equals(path.getNavigablePath());
    }

    /** For an owner in an outer query, Hibernate would list the target in the subquery's {@code from}: an inner join. */
    private void joinInSubquery(SqmPath<?> path) {
        TableGroup owner = ownerOf(path);
        EntityAssociationMapping association = owner == null ? null : forcedJoin(owner, path);
        if (owner == null
                || association == null
                || !isInOuterQuery(owner)
                || getCurrentlyProcessingJoinType() != null
                || !(getCurrentProcessingState() instanceof SqlAstQueryNodeProcessingState subquery)) {
            return;
        }
        subquery.getFromClause().getRoots().stream()
                .filter(root -> !root.isVirtual() && root.isInitialized())
                .findFirst()
                .ifPresent(root -> {
                    TableGroupJoin join = association.createTableGroupJoin(
                            path.getNavigablePath(), owner, null, null, null, false, false, this);
                    join.setJoinType(SqlAstJoinType.LEFT);
                    root.addTableGroupJoin(join);
                    getFromClauseIndex().register(path, join.getJoinedGroup());
                });
    }

    private boolean isInOuterQuery(TableGroup table) {
        return table instanceof CorrelatedTableGroup
                || getFromClauseAccess().findTableGroupOnCurrentFromClause(table.getNavigablePath()) == null;
    }

    /** The path's association, if Hibernate joins its target though the owner's table has the key. */
    private static @Nullable EntityAssociationMapping forcedJoin(TableGroup owner, SqmPath<?> path) {
        return owner.getModelPart().findSubPart(path.getReferencedPathSource().getPathName(), null)
                                instanceof EntityAssociationMapping association
                        && association.getSideNature() == ForeignKeyDescriptor.Nature.KEY
                        && !association.isFkOptimizationAllowed()
                ? association
                : null;
    }

    private @Nullable TableGroup tableOf(@Nullable SqmPath<?> path) {
        return path == null ? null : getFromClauseAccess().findTableGroup(path.getNavigablePath());
    }

    private @Nullable TableGroup ownerOf(SqmPath<?> path) {
        TableGroup table = tableOf(path.getLhs());
        return table instanceof PluralTableGroup list ? list.getElementTableGroup() : table;
    }

    private static boolean isGenerated(@Nullable SqmPath<?> path) {
        Class<?> type = path == null ? null : path.getJavaType();
        return type != null && GeneratedEntity.class.isAssignableFrom(type);
    }
}
