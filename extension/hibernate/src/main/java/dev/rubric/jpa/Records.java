package dev.rubric.jpa;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way from a persistence unit to its stores.
 *
 * <pre>{@code
 * Records records = Records.of(em);
 * RecordStore customers = records.store("Customer");
 * records.transaction(() -> customers.insert(Map.of("name", "Ada")));
 * }</pre>
 *
 * A call joins the transaction that is open, and otherwise runs in its own. It is as thread-safe as what it was made
 * from: a factory or a container's shared EntityManager gives a value that all threads may share.
 */
public interface Records {
    /** The property that holds a {@link Schemas} value, or the places of the schema files, separated by commas. */
    String SCHEMAS = "rubric.schemas";

    /** The property that says when {@code em.persist} inserts a record: {@code immediate}, the default, or {@code deferred} to the next flush. */
    String PERSIST = "rubric.persist";

    /** The property that holds a {@code Supplier<String>} of the current actor, which may give null. */
    String ACTOR = "rubric.actor";

    /** The property that names the {@code @unit} whose schemas a persistence unit holds. Without it, it holds those that have none. */
    String UNIT = "rubric.unit";

    /** Works on this EntityManager, which may be a container's shared proxy. */
    static Records of(EntityManager entityManager) {
        return InstalledProvider.VALUE.on(entityManager, null);
    }

    /** As {@link #of(EntityManager)}, leaving it to a container to start transactions. */
    static Records of(EntityManager entityManager, Transactions transactions) {
        return InstalledProvider.VALUE.on(entityManager, transactions);
    }

    /** Opens an EntityManager for each call, or for each {@link #transaction}. */
    static Records of(EntityManagerFactory factory) {
        return InstalledProvider.VALUE.on(factory);
    }

    Schemas schemas();

    /** The same stores and transactions, for this tenant of the schemas with {@code @tenant}, whichever the session's is. */
    default Records forTenant(Object tenant) {
        throw new UnsupportedOperationException("Use the Records that Records.of(...) gives");
    }

    /** The same, with every tenant's rows. It is for administration. */
    default Records acrossTenants() {
        throw new UnsupportedOperationException("Use the Records that Records.of(...) gives");
    }

    /** The same, with this actor for {@code @authors} and {@code @history}, whatever {@link #ACTOR} gives. */
    default Records as(String actor) {
        throw new UnsupportedOperationException("Use the Records that Records.of(...) gives");
    }

    /** The same, with a reason that {@code @history} keeps beside each change. */
    default Records because(String reason) {
        throw new UnsupportedOperationException("Use the Records that Records.of(...) gives");
    }

    /** The store of the entity schema of this name. */
    RecordStore store(String schema);

    /**
     * Lets the records of this persistence unit and of another follow their relations to each other. Call it once, at
     * start-up: it holds in both directions, and for all the {@code Records} of the two factories.
     */
    default void link(Records other) {
        throw new UnsupportedOperationException("Use the value that Records.of gives");
    }

    /** The stored form of a record, by its key or by the key that {@code em.persist} gave it. No scope applies. */
    Optional<SchemaRecord> find(SchemaRecord record);

    /**
     * Runs a JPQL select, and gives each row by its columns' aliases or attribute names. A row is a {@link
     * SchemaRecord} when it is one entity of a schema, and a partial one when all its columns are fields of the schema
     * selected from. Among other columns, an entity is a record too.
     */
    List<Map<String, @Nullable Object>> query(String jpql, Map<String, ?> parameters);

    default List<Map<String, @Nullable Object>> query(String jpql) {
        return query(jpql, Map.of());
    }

    /** Runs the work in the open transaction, or else in a new one. If it throws, the transaction rolls back. */
    <T extends @Nullable Object> T transaction(Supplier<T> work);

    void transaction(Runnable work);

    /**
     * As {@link #transaction(Supplier)}, and after a deadlock or a serialization failure runs the work again, at most
     * {@code attempts} times in all. Work that joins an open transaction runs once, as only the whole can be repeated.
     */
    <T extends @Nullable Object> T transactionWithRetry(int attempts, Supplier<T> work);

    /** A container's way to start a transaction. It is asked only when none is open. */
    @FunctionalInterface
    interface Transactions {
        /** Runs the work in a new transaction of the EntityManager, which commits unless the work throws. */
        void run(Runnable work);
    }

    /** The service behind {@code Records.of}. Applications neither call nor implement it. */
    interface Provider {
        Records on(EntityManager entityManager, @Nullable Transactions transactions);

        Records on(EntityManagerFactory factory);
    }
}
