package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import org.hibernate.SessionEventListener;
import org.hibernate.engine.extension.spi.Extension;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Follows one session, so that each of its statements, and plain SQL between them, meets the right settings. */
@SuppressWarnings("serial") // A session is serialized without its listeners.
public final class SessionSettings implements Extension, SessionEventListener {
    private final UnitSettings unit;
    private final LocalSettings own;
    private final ConnectionSettings connection;
    private @Nullable LocalSettings statement;
    private int flushes;

    private SessionSettings(SharedSessionContractImplementor session, UnitSettings unit) {
        this.unit = unit;
        this.own = unit.of(TenantScope.of(SessionTenants.of(session)));
        // A child session works on its parent's connection.
        SessionSettings parent =
                session.getJdbcCoordinator().getJdbcSessionOwner() instanceof SharedSessionContractImplementor owner
                        ? owner.getExtension(SessionSettings.class)
                        : null;
        this.connection = parent != null
                ? parent.connection
                : new ConnectionSettings(session, unit.authors(), () -> unit.wanted(own));
    }

    static SessionSettings attach(SharedSessionContractImplementor session, UnitSettings unit) {
        SessionSettings settings = new SessionSettings(session, unit);
        session.getEventListenerManager().addListener(settings);
        return settings;
    }

    /** Sends the settings now, if there is a transaction, since plain SQL gives no notice. */
    void update() {
        connection.update(unit.wanted(own));
    }

    void sign() {
        connection.sign(unit.wanted(own));
    }

    void signBack() {
        connection.actor().learnQuietly();
        restore(null);
    }

    void onlyReads() {
        connection.actor().onlyReads();
    }

    void handOver() {
        connection.handOver();
    }

    /** After a call: goes back to these settings, or with null to the session's. */
    void restore(@Nullable LocalSettings settings) {
        connection.restore(settings != null ? settings : unit.wanted(own));
    }

    /** The query that is being bound keeps to the session's tenant, even inside a call for another one. */
    static void followQuery(SharedSessionContractImplementor session) {
        SessionSettings settings = session.getExtension(SessionSettings.class);
        if (settings != null) {
            settings.statement = settings.unit.of(ReadScope.of(session));
        }
    }

    @Override
    public void jdbcPrepareStatementStart() {
        // The actor's supplier may run a query, which a flush could not bear.
        if (flushes == 0) {
            connection.actor().learn();
        }
        statement = null;
        connection.beforePrepare(unit.wanted(own));
    }

    @Override
    public void jdbcPrepareStatementEnd() {
        connection.afterPrepare();
    }

    @Override
    public void jdbcExecuteStatementStart() {
        connection.beforeExecute(
                statement == null ? unit.wanted(own) : unit.wanted(own).with(statement));
    }

    @Override
    public void jdbcExecuteStatementEnd() {
        connection.afterExecute();
        if (statement != null) {
            statement = null;
            restore(null);
        }
    }

    @Override
    public void jdbcExecuteBatchStart() {
        jdbcExecuteStatementStart();
    }

    @Override
    public void jdbcExecuteBatchEnd() {
        jdbcExecuteStatementEnd();
    }

    /** Managed entities are of the session's tenant, even when a call for another one flushes them. */
    @Override
    public void flushStart() {
        flushes++;
        unit.push(own);
    }

    @Override
    public void flushEnd(int entities, int collections) {
        flushes--;
        unit.pop();
        restore(null);
    }

    @Override
    public void partialFlushStart() {
        flushStart();
    }

    @Override
    public void partialFlushEnd(int entities, int collections) {
        flushEnd(entities, collections);
    }
}
