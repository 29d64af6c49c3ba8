package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityLoader;
import java.util.function.Supplier;
import org.hibernate.CacheMode;
import org.hibernate.FlushMode;
import org.hibernate.binder.internal.TenantIdBinder;
import org.hibernate.engine.spi.LoadQueryInfluencers;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.internal.FilterImpl;
import org.jspecify.annotations.Nullable;

/** Whose rows a session's queries see: its own tenant's, except while it runs one for another scope. */
public final class ReadScope {
    private static final ThreadLocal<@Nullable Loan> LOAN = new ThreadLocal<>();

    private record Loan(SharedSessionContractImplementor session, TenantScope scope) {}

    private ReadScope() {}

    public static TenantScope of(SharedSessionContractImplementor session) {
        Loan loan = LOAN.get();
        return loan != null && loan.session.equals(session) ? loan.scope : TenantScope.of(SessionTenants.of(session));
    }

    /** Whether a query that is being translated may leave the tenant out. Its plan is not kept for another. */
    static boolean isAcross(LoadQueryInfluencers influencers) {
        Loan loan = LOAN.get();
        return loan != null && loan.scope.isAll() && influencers.getEnabledFilter(EntityLoader.ACROSS_TENANTS) != null;
    }

    /** The work may load no entity, and the session must have been flushed, since no hook may run under the loan. */
    static <T extends @Nullable Object> T lend(
            RubricUnit unit, SessionImplementor session, TenantScope scope, Supplier<T> work) {
        Loan outer = LOAN.get();
        FlushMode flushMode = session.getHibernateFlushMode();
        org.hibernate.Filter own = session.getEnabledFilter(TenantIdBinder.FILTER_NAME);
        Object ownTenant = own == null ? null : own.getParameterValue(TenantIdBinder.PARAMETER_NAME);
        boolean across = scope.isAll() && unit.hasTenants();
        try {
            LOAN.set(new Loan(session, scope));
            session.setHibernateFlushMode(FlushMode.MANUAL);
            if (across) {
                session.enableFilter(EntityLoader.ACROSS_TENANTS);
            }
            if (unit.tenants().hasTenantIds()) {
                Object tenant = scope.tenant();
                Object otherwise = scope.isAll() ? null : unit.tenants().nobody();
                filterBy(session, tenant == null ? otherwise : unit.tenants().identifier(tenant));
            }
            return work.get();
        } finally {
            if (unit.tenants().hasTenantIds()) {
                filterBy(session, ownTenant);
            }
            if (across) {
                session.disableFilter(EntityLoader.ACROSS_TENANTS);
            }
            session.setHibernateFlushMode(flushMode);
            if (outer == null) {
                LOAN.remove();
            } else {
                LOAN.set(outer);
            }
        }
    }

    /** Entities with {@code @TenantId} follow. */
    private static void filterBy(SessionImplementor session, @Nullable Object tenant) {
        if (tenant == null) {
            session.disableFilter(TenantIdBinder.FILTER_NAME);
        } else {
            session.enableFilter(TenantIdBinder.FILTER_NAME).setParameter(TenantIdBinder.PARAMETER_NAME, tenant);
        }
    }

    /** A session in the same transaction, whose entities reach neither the given one nor the second-level cache. */
    static SessionImplementor beside(SessionImplementor session) {
        SessionImplementor child =
                (SessionImplementor) session.sessionWithOptions().connection().openSession();
        child.setCacheMode(CacheMode.IGNORE);
        child.setHibernateFlushMode(FlushMode.MANUAL);
        child.setDefaultReadOnly(true);
        session.getLoadQueryInfluencers().getEnabledFilters().forEach((name, filter) -> {
            org.hibernate.Filter copy = child.enableFilter(name);
            ((FilterImpl) filter).getParameters().forEach((parameter, value) -> {
                if (value instanceof java.util.Collection<?> values) {
                    copy.setParameterList(parameter, values);
                } else {
                    copy.setParameter(parameter, value);
                }
            });
        });
        return child;
    }
}
