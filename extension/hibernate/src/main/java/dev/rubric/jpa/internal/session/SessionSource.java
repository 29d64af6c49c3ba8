package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteCaller;
import jakarta.persistence.EntityManager;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hibernate.FlushMode;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Finds the session and the tenant for a call.
 *
 * @param entityManager the application's, perhaps a shared proxy; null to open a session for each call
 * @param container what starts transactions, where they are not Hibernate's to start
 * @param tenant the one that every session must be for; null to leave that to the application
 * @param chosen what {@code forTenant} or {@code acrossTenants} said; null to go by the session's tenant
 * @param signature what {@code as} and {@code because} said
 */
public record SessionSource(
        RubricUnit unit,
        @Nullable EntityManager entityManager,
        Records.@Nullable Transactions container,
        @Nullable Object tenant,
        @Nullable TenantScope chosen,
        Signature signature) {

    public SessionSource(
            RubricUnit unit,
            @Nullable EntityManager entityManager,
            Records.@Nullable Transactions container,
            @Nullable Object tenant) {
        this(unit, entityManager, container, tenant, null, Signature.UNSAID);
    }

    public SessionSource signed(Signature other) {
        return new SessionSource(unit, entityManager, container, tenant, chosen, other);
    }

    /** On whose behalf a write made now is. */
    public WriteCaller caller() {
        return new WriteCaller(scope(), unit.authors().of(signature));
    }

    public SessionSource choosing(@Nullable TenantScope scope) {
        Object given = scope == null ? null : scope.tenant();
        return new SessionSource(
                unit,
                entityManager,
                container,
                given == null ? tenant : unit.tenants().identifier(given),
                scope,
                signature);
    }

    /** Whose rows of the schemas with {@code @tenant} a call made now may see. */
    public TenantScope scope() {
        return chosen != null ? chosen : TenantScope.of(anchored().tenant);
    }

    public boolean isAcross() {
        return chosen != null && chosen.isAll();
    }

    /** Runs queries that load no entity for this source's scope, whichever tenant the session has. */
    public <T extends @Nullable Object> T inScope(SessionImplementor session, Supplier<T> queries) {
        TenantScope foreign = foreignScope(session);
        if (foreign == null) {
            return queries.get();
        }
        flushAhead(session);
        return ReadScope.lend(unit, session, foreign, queries);
    }

    /** As {@link #read}, for a query that may load entities. Those of another scope stay out of the session. */
    public <T extends @Nullable Object> T readEntities(Function<SessionImplementor, T> work) {
        return read(session -> {
            TenantScope foreign = foreignScope(session);
            if (foreign == null) {
                return work.apply(session);
            }
            flushAhead(session);
            try (SessionImplementor child = ReadScope.beside(session)) {
                return ReadScope.lend(unit, child, foreign, () -> work.apply(child));
            }
        });
    }

    /** Null where the session's own tenant is the one to read for. */
    private @Nullable TenantScope foreignScope(SessionImplementor session) {
        if (chosen == null && !unit.hasTenants()) {
            return null;
        }
        Object wanted = tenant != null ? tenant : inherited(session);
        if (chosen != null && chosen.tenant() == null) {
            return chosen;
        }
        // A root tenant has no filter for the entities with @TenantId, which a chosen tenant needs.
        boolean own = wanted == null
                || (wanted.equals(session.getTenantIdentifierValue()) && (chosen == null || !isRoot(session)));
        return own ? null : TenantScope.of(wanted);
    }

    /** Early releases of Hibernate 7.4 lack the session's own {@code isRootTenant}. */
    private static boolean isRoot(SessionImplementor session) {
        CurrentTenantIdentifierResolver<Object> resolver = session.getFactory().getCurrentTenantIdentifierResolver();
        Object own = session.getTenantIdentifierValue();
        return resolver != null && own != null && resolver.isRoot(own);
    }

    private void flushAhead(SessionImplementor session) {
        if (!session.getHibernateFlushMode().lessThan(FlushMode.AUTO) && isActive(session)) {
            new ManagedEntities(unit, session).flush();
        }
    }

    /** The tenant of the write that this thread is in, if a call on this session is part of it. */
    @Nullable
    Object inherited(SessionImplementor session) {
        RubricUnit.Ambient ambient = unit.ambient();
        return ambient.session() == null || session.equals(ambient.session()) ? ambient.tenant() : null;
    }

    /** Just this session. */
    public static SessionSource of(RubricUnit unit, SessionImplementor session) {
        return new SessionSource(unit, session, null, SessionTenants.of(session));
    }

    /** The session that is open for this thread, if there is one that can serve the tenant. */
    public @Nullable SessionImplementor current() {
        SessionImplementor open = anySession();
        return open == null || tenant == null || unit.tenants().serves(open, tenant) ? open : null;
    }

    @Nullable
    SessionImplementor anySession() {
        RubricUnit.Ambient ambient = unit.ambient();
        SessionImplementor own = ambient.afterOutcome() ? null : applicationSession();
        return own != null ? own : ambient.session();
    }

    private @Nullable SessionImplementor applicationSession() {
        if (entityManager == null) {
            return null;
        } else if (!entityManager.isOpen()
                && entityManager instanceof SessionImplementor session
                && session.isOpenOrWaitingForAutoClose()) {
            // One that was closed in its transaction still flushes at the commit.
            return session;
        } else if (!entityManager.isOpen()) {
            throw new IllegalStateException("The EntityManager is closed");
        }
        try {
            return entityManager.unwrap(SessionImplementor.class);
        } catch (IllegalStateException outsideTransaction) {
            // A shared proxy has no target between transactions, and no other way to say so.
            return null;
        }
    }

    /** For loading relations later: tied to the application's session where it has one open, and to the current tenant. */
    public SessionSource anchored() {
        SessionImplementor session = unit.ambient().afterOutcome() ? null : applicationSession();
        if (session != null && tenant == null) {
            Object inherited = inherited(session);
            return new SessionSource(
                    unit, session, null, inherited != null ? inherited : SessionTenants.of(session), chosen, signature);
        }
        Object now = tenantNow();
        return Objects.equals(now, tenant)
                ? this
                : new SessionSource(unit, entityManager, container, now, chosen, signature);
    }

    /** The tenant that a call made now is for, or null in a unit that has none. */
    private @Nullable Object tenantNow() {
        if (tenant != null) {
            return tenant;
        }
        RubricUnit.Ambient ambient = unit.ambient();
        if (ambient.tenant() != null && (unit.hasTenants() || !ambient.afterOutcome())) {
            SessionImplementor session = anySession();
            if (session == null || inherited(session) != null) {
                return ambient.tenant();
            }
        }
        SessionImplementor open = ambient.afterOutcome() && !isClosed() ? applicationSession() : null;
        open = open != null ? open : ambient.session();
        if (open != null) {
            return SessionTenants.of(open);
        } else if (ambient.afterOutcome()) {
            return ambient.tenant();
        }
        CurrentTenantIdentifierResolver<?> resolver = unit.factory().getCurrentTenantIdentifierResolver();
        return resolver == null ? null : resolver.resolveCurrentTenantIdentifier();
    }

    /** A new session, for the current tenant. */
    SessionImplementor open() {
        Object now = tenantNow();
        now = now == null && isAcross() ? unit.tenants().nobody() : now;
        return now == null
                ? unit.factory().openSession()
                : unit.factory().withOptions().tenantIdentifier(now).openSession();
    }

    public boolean isClosed() {
        return entityManager != null && !entityManager.isOpen();
    }

    public boolean inTransaction() {
        SessionImplementor session = current();
        return session != null && isActive(session);
    }

    public static boolean isActive(SessionImplementor session) {
        // Under JTA, this joins a transaction that began after the session was opened.
        session.getTransactionCoordinator().pulse();
        return session.isTransactionInProgress();
    }

    public <T extends @Nullable Object> T read(Function<SessionImplementor, T> work) {
        SessionImplementor session = current();
        if (session != null) {
            return withSettings(session, false, work);
        }
        try (SessionImplementor own = open()) {
            return withSettings(own, true, work);
        }
    }

    /** Has row security go by this source's scope meanwhile. A temporary session is one that was opened for the work. */
    public <T extends @Nullable Object> T withSettings(
            SessionImplementor session, boolean temporary, Function<SessionImplementor, T> work) {
        return unit.settings().within(session, this::scope, temporary, () -> work.apply(session));
    }

    /** Runs the work in the open transaction, or else in a new one. */
    public <T extends @Nullable Object> T write(Function<SessionImplementor, T> work) {
        return new WriteTransaction(this).run(work);
    }
}
