package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.entity.CompositeKey;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.entity.GeneratedPersister;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hibernate.LockOptions;
import org.hibernate.StatelessSession;
import org.hibernate.cache.spi.access.CollectionDataAccess;
import org.hibernate.cache.spi.access.EntityDataAccess;
import org.hibernate.cache.spi.access.NaturalIdDataAccess;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.loader.ast.spi.MultiIdLoadOptions;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.metamodel.mapping.BasicValuedModelPart;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.persister.collection.OneToManyPersister;
import org.hibernate.query.sqm.ComparisonOperator;
import org.hibernate.query.sqm.sql.BaseSqmToSqlAstConverter;
import org.hibernate.spi.NavigablePath;
import org.hibernate.sql.ast.spi.SqlAliasBase;
import org.hibernate.sql.ast.spi.SqlAstCreationState;
import org.hibernate.sql.ast.spi.SqlAstQueryNodeProcessingState;
import org.hibernate.sql.ast.tree.expression.ColumnReference;
import org.hibernate.sql.ast.tree.from.TableGroup;
import org.hibernate.sql.ast.tree.predicate.ComparisonPredicate;
import org.hibernate.sql.ast.tree.predicate.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the entity of a {@code @tenant} schema to one tenant, wherever Hibernate reads its table. A filter would miss
 * lookups and to-one joins, could be switched off, and would keep every plan of the session out of the cache.
 */
@SuppressWarnings({"serial", "removal"})
public final class TenantPersister extends GeneratedPersister {
    private final EntityMapping mapping;
    private final CompiledField tenant;

    public TenantPersister(
            PersistentClass binding,
            EntityDataAccess cache,
            NaturalIdDataAccess naturalIds,
            RuntimeModelCreationContext context) {
        super(binding, cache, naturalIds, context);
        this.mapping = requireNonNull(EntityLoader.mappingOf(binding.getMappedClass()));
        this.tenant = requireNonNull(mapping.tenant());
    }

    @Override
    public TableGroup createRootTableGroup(
            boolean canUseInnerJoins,
            NavigablePath path,
            String alias,
            SqlAliasBase aliasBase,
            Supplier<Consumer<Predicate>> predicates,
            SqlAstCreationState state) {
        TableGroup table = super.createRootTableGroup(canUseInnerJoins, path, alias, aliasBase, predicates, state);
        if (state instanceof BaseSqmToSqlAstConverter<?> query) {
            new TenantStatements(mapping).check(query);
            if (TenantStatements.isCrossJoin(query, path)) {
                // Hibernate asks for no restriction on the table of a cross join.
                restrict(
                        ((SqlAstQueryNodeProcessingState) query.getCurrentProcessingState())::applyPredicate,
                        table,
                        state);
            }
        }
        return table;
    }

    @Override
    public void applyWhereRestrictions(
            Consumer<Predicate> predicates, TableGroup table, boolean qualified, SqlAstCreationState state) {
        super.applyWhereRestrictions(predicates, table, qualified, state);
        restrict(predicates, table, state);
    }

    private void restrict(Consumer<Predicate> predicates, TableGroup table, SqlAstCreationState state) {
        if (state instanceof BaseSqmToSqlAstConverter<?> query) {
            if (ReadScope.isAcross(state.getLoadQueryInfluencers())) {
                return;
            }
            new TenantStatements(mapping).checkJoins(query);
        }
        BasicValuedModelPart column = requireNonNull(
                findSubPart(EntityMapping.attribute(tenant.name()), null).asBasicValuedModelPart());
        predicates.accept(new ComparisonPredicate(
                new ColumnReference(table.resolveTableReference(column.getContainingTableExpression()), column),
                ComparisonOperator.EQUAL,
                new TenantParameter(mapping, column.getJdbcMapping())));
    }

    /** The entity's id for a key that was given without the tenant. */
    public Object inTenant(Object key, SharedSessionContractImplementor session) {
        if (mapping.identity().size() == mapping.key().size()) {
            return key;
        }
        List<@Nullable Object> parts = new ArrayList<>();
        if (key instanceof CompositeKey composite) {
            if (composite.values()[0] != null) {
                return key;
            }
            parts.addAll(Arrays.asList(composite.values())
                    .subList(1, mapping.identity().size()));
        } else {
            Object part = mapping.key().size() == 1 ? mapping.key().get(0).cast(key) : null;
            if (part == null || part instanceof UncastValue) {
                throw new IllegalArgumentException(
                        "`" + key + "` is not a key of " + mapping.schema().name());
            }
            parts.add(part);
        }
        parts.add(0, TenantParameter.valueIn(session, mapping));
        return mapping.identifier(parts);
    }

    @Override
    public Object load(Object key, Object instance, LockOptions lock, SharedSessionContractImplementor session) {
        return super.load(inTenant(key, session), instance, lock, session);
    }

    @Override
    public List<?> multiLoad(Object[] keys, SharedSessionContractImplementor session, MultiIdLoadOptions options) {
        return super.multiLoad(
                Arrays.stream(keys).map(key -> inTenant(key, session)).toArray(), session, options);
    }

    /** A {@code StatelessSession} writes whatever row an entity's id names, and asks for it here. */
    @Override
    public Object getIdentifier(Object entity, SharedSessionContractImplementor session) {
        if (session instanceof StatelessSession && entity instanceof GeneratedEntity row) {
            Object own = TenantParameter.valueIn(session, mapping);
            @Nullable Object[] values = row.values();
            if (values[tenant.index()] == null) {
                values[tenant.index()] = own;
                row.assign(values);
            } else if (!own.equals(values[tenant.index()])) {
                throw new IllegalArgumentException(row + " belongs to another tenant, not to the session's");
            }
        }
        return super.getIdentifier(entity, session);
    }

    /** A list of such entities, which Hibernate reads without asking their persister. */
    public static final class OfList extends OneToManyPersister {
        public OfList(
                org.hibernate.mapping.Collection binding,
                CollectionDataAccess cache,
                RuntimeModelCreationContext context) {
            super(binding, cache, context);
        }

        @Override
        public void applyWhereRestrictions(
                Consumer<Predicate> predicates, TableGroup table, boolean qualified, SqlAstCreationState state) {
            super.applyWhereRestrictions(predicates, table, qualified, state);
            ((TenantPersister) getElementPersister()).restrict(predicates, table, state);
        }
    }
}
