package dev.rubric.jpa;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A {@link RecordStore} that takes and returns a generated view. Each method means what its namesake does.
 *
 * <pre>{@code
 * ViewStore<Customer, Long> customers = Customer.store(records);
 * Customer ada = customers.insert(Customer.builder(records.schemas()).email("ada@example.com").build());
 * customers.update(ada.withName("Ada"));
 * }</pre>
 *
 * @param <V> the view
 * @param <K> the type of its key
 */
public final class ViewStore<V extends TypedRecord<V>, K> extends ViewQuery<V, K> {
    private final RecordStore store;
    private final Function<SchemaRecord, V> view;

    /** For generated code; call the view's {@code store} method. */
    public ViewStore(RecordStore store, Function<SchemaRecord, V> view, ViewValue<K> key) {
        super(store, view, key);
        this.store = store;
        this.view = view;
    }

    /** The store behind this one, for maps, streams of rows and JPQL. */
    @Override
    public RecordStore untyped() {
        return store;
    }

    /** Returns the stored view, with its generated key. */
    public V insert(V record) {
        return view.apply(store.insert(record.record()));
    }

    public WriteResult insert(Iterable<? extends V> records) {
        return store.insert(records);
    }

    /** Returns the stored view, or nothing if no live row has its key. */
    public Optional<V> update(V record) {
        return store.update(record.record()).map(view);
    }

    public WriteResult update(Iterable<? extends V> records) {
        return store.update(records);
    }

    /** Updates the row of the view's key, or inserts one, atomically. */
    public V save(V record) {
        return view.apply(store.save(record.record()));
    }

    public WriteResult save(Iterable<? extends V> records) {
        return store.save(records);
    }

    /** Saves by the unique key of these fields. {@link #wasInserted} tells which it did. */
    @SafeVarargs
    public final V upsert(V record, ViewField<V, ?>... on) {
        return view.apply(store.upsert(record.record(), names(Stream.of(on))));
    }

    @SafeVarargs
    public final WriteResult upsert(Iterable<? extends V> records, ViewField<V, ?>... on) {
        return store.upsert(records, names(Stream.of(on)));
    }

    /** As {@link #insert(Iterable)}, and returns the stored views in the order given. */
    public List<V> insertMany(Iterable<? extends V> records) {
        return store.insertMany(records).stream().map(view).toList();
    }

    public List<V> saveMany(Iterable<? extends V> records) {
        return store.saveMany(records).stream().map(view).toList();
    }

    @SafeVarargs
    public final List<V> upsertMany(Iterable<? extends V> records, ViewField<V, ?>... on) {
        return store.upsertMany(records, names(Stream.of(on))).stream()
                .map(view)
                .toList();
    }

    public boolean wasInserted(V saved) {
        return store.wasInserted(saved.record());
    }

    /** Deletes softly where the schema says so. Returns 1, or 0 if there was no such row. */
    public long delete(V record) {
        return store.delete(record.record());
    }

    public WriteResult delete(Iterable<? extends V> records) {
        return store.delete(records);
    }

    public long deleteByKey(K key) {
        return store.deleteByKey(written(key));
    }

    public long hardDelete(V record) {
        return store.hardDelete(record.record());
    }

    public Optional<V> restore(V record) {
        return store.restore(record.record()).map(view);
    }

    /** The row as it is stored now; nothing if it is gone. */
    public Optional<V> reload(V record) {
        return store.reload(record.record()).map(view);
    }

    /** Adds an amount to one row's stored value, atomically. Returns the stored view, or nothing if no live row has the key. */
    public Optional<V> increment(K key, ViewField<V, ? extends Number> field, Number amount) {
        return store.increment(written(key), field.name(), amount).map(view);
    }

    /** The row's entries, oldest first. */
    public List<HistoryEntry> history(K key) {
        return store.history(written(key));
    }

    /** A read-only query of the rows as they were at an instant. */
    public ViewQuery<V, K> asOf(Instant instant) {
        return on(store.asOf(instant));
    }

    /** Blanks these fields in all of a row's past. The live row is the caller's to change first. */
    @SafeVarargs
    public final long erase(K key, ViewField<V, ?>... fields) {
        return store.erase(written(key), names(Stream.of(fields)));
    }

    /** Deletes older entries, but for those that {@link #asOf} needs from this instant on. Returns how many. */
    public long deleteHistoryBefore(Instant instant) {
        return store.deleteHistoryBefore(instant);
    }

    private String[] names(Stream<ViewField<V, ?>> fields) {
        return fields.map(ViewField::name).toArray(String[]::new);
    }
}
