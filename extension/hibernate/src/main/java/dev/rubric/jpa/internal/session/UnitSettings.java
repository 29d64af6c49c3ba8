package dev.rubric.jpa.internal.session;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.RowSecurity;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import jakarta.persistence.PersistenceException;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.jdbc.connections.spi.JdbcConnectionAccess;
import org.hibernate.engine.jdbc.env.JdbcMetadataOnBoot;
import org.hibernate.engine.jdbc.env.internal.JdbcEnvironmentInitiator;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Decides the {@link LocalSettings} of a unit's transactions: those of the calls that the thread is in, over those of the
 * session. {@link SessionSettings} brings them to the server. A unit that needs none does nothing here.
 */
public final class UnitSettings {
    private final SessionFactoryImplementor factory;
    private final RowSecurity security;
    private final UnitAuthors authors;
    private final boolean secured;
    private final boolean used;

    @SuppressWarnings("ThreadLocalUsage") // One for each factory, and removed after each use.
    private final ThreadLocal<@Nullable Call> calls = new ThreadLocal<>();

    private record Call(LocalSettings settings, @Nullable Call outer) {}

    UnitSettings(SessionFactoryImplementor factory, List<TableSpec> tables, boolean postgres, UnitAuthors authors) {
        this.factory = factory;
        this.security = new RowSecurity(tables);
        this.authors = authors;
        this.secured = postgres && security.isUsed();
        this.used = secured || authors.hasHistory();
    }

    UnitAuthors authors() {
        return authors;
    }

    /** Call it while the factory starts. */
    public void watchSessions() {
        if (used) {
            SettingsIntegration.watch(factory, this);
        }
    }

    /**
     * Runs a call in a scope, and gives an open transaction its earlier settings back.
     *
     * @param temporary whether the session is the call's own, so that its tenant must not stay in a JTA transaction
     */
    public <T extends @Nullable Object> T within(
            SessionImplementor session, Supplier<TenantScope> scope, boolean temporary, Supplier<T> work) {
        if (!secured) {
            return work.get();
        }
        SessionSettings server = session.getExtension(SessionSettings.class);
        TenantScope asked = scope.get();
        push(security.settings(asked));
        try {
            server.update();
            return work.get();
        } catch (RuntimeException failure) {
            throw asked.isAll() && RowSecurity.hidesRows(failure) ? hidden(failure) : failure;
        } finally {
            pop();
            server.restore(temporary ? wanted(of(TenantScope.of(resolvedTenant()))) : null);
        }
    }

    private static RuntimeException hidden(RuntimeException failure) {
        return new PersistenceException(
                "acrossTenants() cannot access the rows of a table with rowSecurity, because its policy applies to this"
                        + " role. Use a persistence unit whose role has BYPASSRLS, or call forTenant for each tenant",
                failure);
    }

    /** Has a transaction that a container begins for a call start with the call's settings. */
    void ahead(@Nullable TenantScope scope, Runnable transaction) {
        if (!secured || scope == null) {
            transaction.run();
            return;
        }
        push(of(scope));
        try {
            transaction.run();
        } finally {
            pop();
        }
    }

    /** Call it before running the application's own work, which may set savepoints and roll back to them. */
    public void handOver(SessionImplementor session) {
        if (used) {
            session.getExtension(SessionSettings.class).handOver();
        }
    }

    /** For a transaction that has just begun, since Hibernate does not announce one of JTA's. */
    void begun(SessionImplementor session) {
        if (used && RubricUnit.isJta(session)) {
            session.getExtension(SessionSettings.class).sign();
        }
    }

    /** Tells an open transaction who acts now. */
    public void sign(SessionImplementor session) {
        if (authors.hasHistory()) {
            session.getExtension(SessionSettings.class).sign();
        }
    }

    /** As {@link #sign}, after a call. It never throws. */
    void signBack(SessionImplementor session) {
        if (authors.hasHistory()) {
            session.getExtension(SessionSettings.class).signBack();
        }
    }

    /** Call it before a session that will never write begins its transaction. */
    void onlyReads(SessionImplementor session) {
        if (authors.hasHistory()) {
            session.getExtension(SessionSettings.class).onlyReads();
        }
    }

    LocalSettings of(TenantScope scope) {
        return secured ? security.settings(scope) : LocalSettings.NONE;
    }

    private @Nullable Object resolvedTenant() {
        CurrentTenantIdentifierResolver<?> resolver = factory.getCurrentTenantIdentifierResolver();
        try {
            return resolver == null ? null : resolver.resolveCurrentTenantIdentifier();
        } catch (RuntimeException none) {
            // Many resolvers throw outside a request, which is where forTenant is used.
            return null;
        }
    }

    /** What a session with these settings of its own must have now. */
    LocalSettings wanted(LocalSettings own) {
        Call call = calls.get();
        return call == null ? own : own.with(call.settings);
    }

    void push(LocalSettings settings) {
        Call outer = calls.get();
        calls.set(new Call(outer == null ? settings : outer.settings.with(settings), outer));
    }

    void pop() {
        Call call = calls.get();
        if (call == null || call.outer == null) {
            calls.remove();
        } else {
            calls.set(call.outer);
        }
    }

    void warnOfBypass() {
        if (!secured
                || JdbcEnvironmentInitiator.jdbcMetadataAccess(factory.getProperties())
                        == JdbcMetadataOnBoot.DISALLOW) {
            return;
        }
        System.Logger log = System.getLogger("dev.rubric.jpa");
        JdbcConnectionAccess access = factory.getJdbcServices().getBootstrapJdbcConnectionAccess();
        try {
            Connection connection = access.obtainConnection();
            try {
                security.bypassWarning(new SqlRunner(() -> connection, true))
                        .ifPresent(warning -> log.log(Level.WARNING, warning));
                if (!connection.getAutoCommit()) {
                    connection.rollback();
                }
            } finally {
                access.releaseConnection(connection);
            }
        } catch (SQLException | RuntimeException failure) {
            log.log(Level.WARNING, "Could not check whether the role bypasses rowSecurity", failure);
        }
    }
}
