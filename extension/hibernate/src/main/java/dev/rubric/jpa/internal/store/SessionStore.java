package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.Increments;
import dev.rubric.jpa.internal.query.JpqlRows;
import dev.rubric.jpa.internal.query.RecordGroup;
import dev.rubric.jpa.internal.query.RecordKeys;
import dev.rubric.jpa.internal.query.SelectionRunner;
import dev.rubric.jpa.internal.query.StoreHistory;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A schema's store: the query of all its rows, and its writes. */
final class SessionStore extends SelectionRunner implements RecordStore {
    private final WriteContext context;
    private final SessionSource sessions;
    private final EntityMapping mapping;
    private final ManyRowWriter bulk;

    SessionStore(WriteContext context, SessionSource sessions, EntityMapping mapping) {
        super(sessions, mapping);
        this.context = context;
        this.sessions = sessions;
        this.mapping = mapping;
        this.bulk = new ManyRowWriter(context, sessions, mapping);
    }

    private <T extends @Nullable Object> T write(
            Map<String, ?> row, Set<Hook> hooks, BiFunction<RecordWriter, ArrayRecord, T> write) {
        mapping.requireOwnTable();
        SessionSource later = sessions.anchored();
        ArrayRecord record = WriteContext.admit(mapping, later, requireNonNull(row, "record"));
        WriteHooks around = new WriteHooks(context.running(), mapping, hooks);
        return sessions.write(session -> write.apply(new RecordWriter(later, session, around), record));
    }

    private TableSpec.Key key(String... fields) {
        mapping.requireOwnTable();
        return mapping.layout().key(List.of(fields));
    }

    @Override
    public SchemaRecord insert(Map<String, ?> record) {
        return write(record, WriteHooks.ALL, (writer, taken) -> writer.insert(taken));
    }

    @Override
    public Optional<SchemaRecord> update(Map<String, ?> record) {
        return write(record, WriteHooks.ALL, (writer, taken) -> Optional.ofNullable(writer.update(taken)));
    }

    @Override
    public SchemaRecord save(Map<String, ?> record) {
        return upsert(record);
    }

    @Override
    public SchemaRecord upsert(Map<String, ?> record, String... on) {
        TableSpec.Key key = key(on);
        if (!schema().hooksInBulk()) {
            context.unit()
                    .skippedHooks()
                    .warn(
                            schema(),
                            "A save or an upsert",
                            List.of(Hook.BEFORE_CREATE, Hook.BEFORE_UPDATE),
                            "To run it, attach hooksInBulk() to the schema");
        }
        return write(
                record,
                schema().hooksInBulk() ? WriteHooks.ALL : WriteHooks.OF_SAVE,
                (writer, taken) -> writer.upsert(taken, key));
    }

    @Override
    public boolean wasInserted(SchemaRecord saved) {
        return RecordGroup.writeOf(saved).filter(RecordGroup.Written::inserted).isPresent();
    }

    @Override
    public long delete(Map<String, ?> record) {
        return write(record, WriteHooks.ALL, (writer, taken) -> writer.delete(taken, WriteKind.DELETE, false)) ? 1 : 0;
    }

    @Override
    public long deleteByKey(Object key) {
        mapping.requireOwnTable();
        List<@Nullable Object> parts = RecordKeys.parts(mapping, key);
        ArrayRecord keyed = WriteContext.admit(mapping, sessions, mapping.withKey(schema().record(Map.of()), parts));
        return parts.stream().anyMatch(UncastValue.class::isInstance) ? 0 : delete(keyed);
    }

    @Override
    public long hardDelete(Map<String, ?> record) {
        return write(record, WriteHooks.ALL, (writer, taken) -> writer.delete(taken, WriteKind.HARD_DELETE, false))
                ? 1
                : 0;
    }

    @Override
    public Optional<SchemaRecord> restore(Map<String, ?> record) {
        return write(record, WriteHooks.ALL, (writer, taken) -> Optional.ofNullable(writer.restore(taken)));
    }

    @Override
    public Optional<SchemaRecord> reload(Map<String, ?> record) {
        return unscoped().find(WriteContext.take(mapping, null, record));
    }

    @Override
    public Optional<SchemaRecord> increment(Object key, String field, Number amount) {
        Increments increments = new Increments(mapping, Map.of(field, amount));
        return sessions.write(session -> {
            new ManagedEntities(sessions.unit(), session).flush();
            return unscoped()
                    .lock(LockModeType.PESSIMISTIC_WRITE)
                    .find(key)
                    .flatMap(stored -> update(increments.addedTo(stored)));
        });
    }

    @Override
    public WriteResult insert(Iterable<?> rows) {
        return bulk.write(WriteKind.INSERT, key(), rows);
    }

    @Override
    public WriteResult update(Iterable<?> rows) {
        return bulk.write(WriteKind.UPDATE, key(), rows);
    }

    @Override
    public WriteResult save(Iterable<?> rows) {
        return upsert(rows);
    }

    @Override
    public WriteResult upsert(Iterable<?> rows, String... on) {
        return bulk.write(WriteKind.UPSERT, key(on), rows);
    }

    @Override
    public RecordTable insertMany(Iterable<?> rows) {
        return bulk.writeAndRead(WriteKind.INSERT, key(), rows);
    }

    @Override
    public RecordTable upsertMany(Iterable<?> rows, String... on) {
        return bulk.writeAndRead(WriteKind.UPSERT, key(on), rows);
    }

    @Override
    public WriteResult delete(Iterable<?> rows) {
        return bulk.write(WriteKind.DELETE, key(), rows);
    }

    @Override
    public WriteResult insert(Stream<?> rows, BulkOptions options) {
        return bulk.write(WriteKind.INSERT, key(), rows, options);
    }

    @Override
    public WriteResult update(Stream<?> rows, BulkOptions options) {
        return bulk.write(WriteKind.UPDATE, key(), rows, options);
    }

    @Override
    public WriteResult save(Stream<?> rows, BulkOptions options) {
        return upsert(rows, options);
    }

    @Override
    public WriteResult upsert(Stream<?> rows, BulkOptions options, String... on) {
        return bulk.write(WriteKind.UPSERT, key(on), rows, options);
    }

    @Override
    public WriteResult delete(Stream<?> rows, BulkOptions options) {
        return bulk.write(WriteKind.DELETE, key(), rows, options);
    }

    @Override
    public RecordTable query(String jpql, Map<String, ?> parameters) {
        return new JpqlRows(sessions, jpql, parameters).records(mapping);
    }

    @Override
    public List<HistoryEntry> history(Object key) {
        return new StoreHistory(sessions, mapping).entries(key);
    }

    @Override
    public RecordQuery asOf(Instant instant) {
        return lookingBack(instant);
    }

    @Override
    public long erase(Object key, String... fields) {
        return new StoreHistory(sessions, mapping).erase(key, List.of(fields));
    }

    @Override
    public long deleteHistoryBefore(Instant instant) {
        return new StoreHistory(sessions, mapping).deleteBefore(instant);
    }
}
