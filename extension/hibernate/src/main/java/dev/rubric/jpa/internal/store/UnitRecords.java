package dev.rubric.jpa.internal.store;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.query.JpqlRows;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.Signature;
import dev.rubric.jpa.internal.session.UnitLinks;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The stores and transactions of one unit, on one source of sessions. */
public record UnitRecords(WriteContext context, SessionSource sessions) implements Records {

    private static final Set<String> WORTH_RETRYING = Set.of(SqlStates.SERIALIZATION_FAILURE, SqlStates.DEADLOCK);

    private static final int LONGEST_PAUSE_MILLIS = 200;

    @Override
    public Schemas schemas() {
        return sessions.unit().schemas();
    }

    @Override
    public Records forTenant(Object tenant) {
        return new UnitRecords(context, sessions.choosing(TenantScope.of(tenant)));
    }

    @Override
    public Records acrossTenants() {
        return new UnitRecords(context, sessions.choosing(TenantScope.ALL));
    }

    @Override
    public Records as(String actor) {
        return new UnitRecords(context, sessions.signed(sessions.signature().as(actor)));
    }

    @Override
    public Records because(String reason) {
        return new UnitRecords(context, sessions.signed(sessions.signature().because(reason)));
    }

    @Override
    public RecordStore store(String schema) {
        return storeOf(sessions.unit().mapping(schema));
    }

    private RecordStore storeOf(EntityMapping mapping) {
        return sessions.unit().calls().observed(new SessionStore(context, sessions, mapping));
    }

    @Override
    public void link(Records other) {
        if (!(other instanceof UnitRecords theirs)) {
            throw new IllegalArgumentException(
                    "link takes a Records that Records.of(...) returned, not a " + other.getClass());
        }
        UnitLinks.link(sessions, theirs.sessions);
    }

    @Override
    public Optional<SchemaRecord> find(SchemaRecord record) {
        SessionImplementor session = sessions.current();
        Object tenant = sessions.anchored().tenant();
        if (session != null && context.persisted().has(record, tenant)) {
            new DeferredInserts(context, session).flush();
        }
        Object key = context.persisted()
                .keyOf(record, tenant)
                .<Object>map(known -> known)
                .orElse(record);
        return storeOf(context.mappingOf(record)).unscoped().find(key);
    }

    @Override
    public List<Map<String, @Nullable Object>> query(String jpql, Map<String, ?> parameters) {
        return sessions.unit()
                .calls()
                .observe("none", "query", () -> new JpqlRows(sessions, jpql, parameters).detected(), List::size);
    }

    @Override
    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        return sessions.write(session -> {
            try {
                sessions.unit().settings().handOver(session);
                return sessions.unit().authors().handOver(Signature.UNSAID, work);
            } catch (RuntimeException | Error failure) {
                // Joined to an outer transaction, half of the work must not commit with it.
                session.markForRollbackOnly();
                throw failure;
            }
        });
    }

    @Override
    public void transaction(Runnable work) {
        transaction(() -> {
            work.run();
            return work;
        });
    }

    @Override
    public <T extends @Nullable Object> T transactionWithRetry(int attempts, Supplier<T> work) {
        if (attempts < 1) {
            throw new IllegalArgumentException("There must be at least 1 attempt, not " + attempts);
        }
        int allowed = sessions.inTransaction() ? 1 : attempts;
        for (int attempt = 1; ; attempt++) {
            try {
                return transaction(work);
            } catch (RuntimeException failure) {
                if (attempt == allowed || !isWorthRetrying(failure) || !pause(attempt)) {
                    throw failure;
                }
                SessionImplementor session = sessions.current();
                if (session != null) {
                    session.clear();
                }
            }
        }
    }

    private static boolean isWorthRetrying(Throwable failure) {
        return FailureCauses.of(failure)
                .anyMatch(cause -> cause instanceof SQLException sql
                        && WORTH_RETRYING.contains(String.valueOf(sql.getSQLState())));
    }

    /** Waits a random, growing time, so that rivals do not meet again. False if interrupted. */
    private static boolean pause(int attempt) {
        try {
            Thread.sleep(ThreadLocalRandom.current().nextLong(Math.min(LONGEST_PAUSE_MILLIS, 10L * attempt)));
            return true;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
