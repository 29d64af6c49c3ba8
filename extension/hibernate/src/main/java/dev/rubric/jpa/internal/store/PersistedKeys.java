package dev.rubric.jpa.internal.store;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The keys that {@code em.persist} gave to records, which cannot hold them. Each lasts as long as its record. */
public final class PersistedKeys {
    private final ReferenceQueue<SchemaRecord> collected = new ReferenceQueue<>();
    private final Map<Identity, Persisted> keys = new ConcurrentHashMap<>();
    private final RubricUnit unit;

    PersistedKeys(RubricUnit unit) {
        this.unit = unit;
    }

    /** The key is null while the insert is deferred. */
    private record Persisted(
            @Nullable List<@Nullable Object> key,
            TransactionOutcome outcome,
            @Nullable Object tenant) {}

    /** By identity, since two equal records that were both persisted are two rows. */
    private static final class Identity extends WeakReference<SchemaRecord> {
        private final int hash;

        Identity(SchemaRecord record, @Nullable ReferenceQueue<SchemaRecord> queue) {
            super(record, queue);
            this.hash = System.identityHashCode(record);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this || (other instanceof Identity that && get() != null && get() == that.get());
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    public void remember(SchemaRecord record, @Nullable List<@Nullable Object> key, SessionImplementor session) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            keys.remove((Identity) gone);
        }
        keys.put(
                new Identity(record, collected),
                new Persisted(key, unit.transactions().of(session), session.getTenantIdentifierValue()));
    }

    public void forget(SchemaRecord record) {
        keys.remove(new Identity(record, null));
    }

    /** Whether the record was persisted for this tenant, and not rolled back. */
    public boolean has(SchemaRecord record, @Nullable Object tenant) {
        return of(record, tenant).isPresent();
    }

    @SuppressWarnings("ReferenceEquality") // A transaction has one outcome.
    public boolean hasFromThisTransaction(SchemaRecord record, SessionImplementor session) {
        return of(record, session.getTenantIdentifierValue())
                .filter(persisted -> persisted.outcome == unit.transactions().of(session))
                .isPresent();
    }

    public Optional<List<@Nullable Object>> keyOf(SchemaRecord record, @Nullable Object tenant) {
        return of(record, tenant).map(Persisted::key);
    }

    private Optional<Persisted> of(SchemaRecord record, @Nullable Object tenant) {
        return Optional.ofNullable(keys.get(new Identity(record, null)))
                .filter(persisted -> !persisted.outcome.isRolledBack() && Objects.equals(persisted.tenant, tenant));
    }
}
