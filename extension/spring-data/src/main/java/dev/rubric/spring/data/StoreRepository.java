package dev.rubric.spring.data;

import dev.rubric.ErrorCodes;
import dev.rubric.FieldDescriptor;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewStore;
import dev.rubric.spring.Pages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.util.Assert;

/**
 * The methods that every repository inherits. They have no {@code @Transactional}: the store begins a transaction where
 * it needs one, and an invalid record must leave the caller's transaction usable.
 */
final class StoreRepository<T extends TypedRecord<T>, ID> implements RubricRepository<T, ID> {
    private static final String NULL_KEY = "The id must not be null";
    private static final String NULL_RECORD = "The record must not be null";

    private final ViewStore<T, ID> store;
    private final Records records;

    StoreRepository(ViewStore<T, ID> store, Records records) {
        this.store = store;
        this.records = records;
    }

    @Override
    public ViewStore<T, ID> store() {
        return store;
    }

    /** As {@code em.merge} does it. The store's own {@code save} would skip the create and update hooks. */
    @Override
    @SuppressWarnings("unchecked")
    public <S extends T> S save(S record) {
        Assert.notNull(record, NULL_RECORD);
        if (!hasKey(record)) {
            return (S) store.insert(record);
        }
        return (S) store.update(record)
                .flatMap(saved -> wroteNothing(record, saved) ? current(saved) : Optional.of(saved))
                .orElseGet(() -> {
                    requireNew(record.record());
                    return store.insert(record);
                });
    }

    private boolean wroteNothing(T given, T saved) {
        return RecordAccess.isStored(given.record())
                && saved.record().savedChanges().isEmpty()
                && saved.equals(given);
    }

    /** The store does not look at the row of an unchanged record, but a repository must notice that it is stale. */
    private Optional<T> current(T saved) {
        SchemaRecord given = saved.record();
        return store.untyped().unscoped().where(BoundCriterion.sameRow(given)).all().stream()
                .findFirst()
                .map(row -> {
                    Schema schema = given.schema();
                    if (versionOf(given)
                            .filter(field -> !Objects.equals(given.get(field), row.get(field)))
                            .isPresent()) {
                        throw stale(given, schema.name() + " was changed since it was read. Reload it and try again");
                    }
                    // The given record has the relations that were loaded with it.
                    return row.equals(given) ? saved : saved.withRecord(row);
                });
    }

    /** An edit of a row that someone has deleted since must not bring it back. */
    private void requireNew(SchemaRecord record) {
        if (versionOf(record).isPresent() || RecordAccess.isStored(record)) {
            throw stale(
                    record,
                    "The row of this " + record.schema().name()
                            + " no longer exists. To add it again, call store().insert(...)");
        }
    }

    /** The name of the version field, if the record has a version. */
    private static Optional<String> versionOf(SchemaRecord record) {
        return record.schema()
                .descriptor()
                .findField(FieldDescriptor.Role.VERSION)
                .map(FieldDescriptor::name)
                .filter(field -> record.isSupplied(field) && record.get(field) != null);
    }

    private OptimisticLockingFailureException stale(SchemaRecord record, String why) {
        Schema schema = record.schema();
        String message = SchemaAccess.message(records.schemas(), ErrorCodes.STALE, SchemaAccess.locale(schema));
        ValidationError stale =
                SchemaAccess.error(schema, versionOf(record).orElse(""), ErrorCodes.STALE, String.valueOf(message));
        // Forms and problem responses find the error in the cause.
        return new OptimisticLockingFailureException(why, new InvalidRecordException(schema.name(), List.of(stale)));
    }

    /** One at a time, since a bulk write skips hooks. */
    @Override
    public <S extends T> List<S> saveAll(Iterable<S> given) {
        List<S> saved = listOf(given, NULL_RECORD);
        records.transaction(() -> saved.replaceAll(this::save));
        return saved;
    }

    @Override
    public Optional<T> findById(ID id) {
        Assert.notNull(id, NULL_KEY);
        return store.find(id);
    }

    @Override
    public boolean existsById(ID id) {
        return findById(id).isPresent();
    }

    @Override
    public List<T> findAll() {
        return new ArrayList<>(store.all());
    }

    @Override
    public List<T> findAll(Sort sort) {
        Assert.notNull(sort, "The sort must not be null; use Sort.unsorted()");
        return new ArrayList<>(Pages.of(store, Pageable.unpaged(sort)).getContent());
    }

    @Override
    public Page<T> findAll(Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null; use Pageable.unpaged()");
        return Pages.of(store, pageable);
    }

    @Override
    public List<T> findAllById(Iterable<ID> ids) {
        return new ArrayList<>(store.findMany(listOf(ids, NULL_KEY)));
    }

    @Override
    public long count() {
        return store.count();
    }

    /** It looks first, so that a row outside the default scope stays. */
    @Override
    public void deleteById(ID id) {
        if (existsById(id)) {
            store.deleteByKey(id);
        }
    }

    @Override
    public void delete(T record) {
        Assert.notNull(record, NULL_RECORD);
        if (hasKey(record)) {
            store.delete(record);
        }
    }

    @Override
    public void deleteAllById(Iterable<? extends ID> ids) {
        List<? extends ID> keys = listOf(ids, NULL_KEY);
        records.transaction(() -> keys.forEach(this::deleteById));
    }

    @Override
    public void deleteAll(Iterable<? extends T> given) {
        List<? extends T> rows = listOf(given, NULL_RECORD);
        records.transaction(() -> rows.forEach(this::delete));
    }

    @Override
    public void deleteAll() {
        records.transaction(() -> store.all().forEach(store::delete));
    }

    private static boolean hasKey(TypedRecord<?> view) {
        return TypedTable.keyOf(view.record()) != null;
    }

    private static <E> List<E> listOf(Iterable<E> items, String ifNull) {
        Assert.notNull(items, "The collection must not be null");
        List<E> list = new ArrayList<>();
        items.forEach(list::add);
        Assert.noNullElements(list, ifNull);
        return list;
    }
}
