package dev.rubric.jpa.internal.store;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.internal.session.Outcome;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The keys that {@code em.persist} gave to records, which cannot hold them. Each lasts as long as its record. */
final class PersistedKeys {
    private final ReferenceQueue<SchemaRecord> collected = new ReferenceQueue<>();
    private final Map<Identity, Persisted> keys = new ConcurrentHashMap<>();

    record Persisted(List<@Nullable Object> key, Outcome outcome) {}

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

    void remember(SchemaRecord record, Persisted persisted) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            keys.remove((Identity) gone);
        }
        keys.put(new Identity(record, collected), persisted);
    }

    void forget(SchemaRecord record) {
        keys.remove(new Identity(record, null));
    }

    Optional<Persisted> of(SchemaRecord record) {
        return Optional.ofNullable(keys.get(new Identity(record, null)))
                .filter(persisted -> !persisted.outcome.isRolledBack());
    }
}
