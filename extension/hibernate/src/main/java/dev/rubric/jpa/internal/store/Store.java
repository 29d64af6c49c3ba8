package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.JpqlRows;
import dev.rubric.jpa.internal.query.Query;
import dev.rubric.jpa.internal.query.RecordKeys;
import dev.rubric.jpa.internal.query.Result;
import dev.rubric.jpa.internal.session.Sessions;
import dev.rubric.jpa.internal.store.BulkWrites.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A schema's store: the query of all its rows, and its writes. */
final class Store extends Query implements RecordStore {
    private final Writes writes;
    private final Sessions sessions;
    private final EntityMapping mapping;
    private final BulkWrites bulk;

    Store(Writes writes, Sessions sessions, EntityMapping mapping) {
        super(sessions, mapping);
        this.writes = writes;
        this.sessions = sessions;
        this.mapping = mapping;
        this.bulk = new BulkWrites(writes, sessions, mapping);
    }

    private <T extends @Nullable Object> T write(
            Map<String, ?> row, Set<Hook> hooks, BiFunction<RecordWriter, ArrayRecord, T> write) {
        ArrayRecord record = Writes.take(mapping, requireNonNull(row, "record"));
        Sessions later = sessions.anchored();
        Lifecycle lifecycle = new Lifecycle(writes.inFlight(), mapping, hooks);
        return sessions.write(session -> write.apply(new RecordWriter(later, session, lifecycle), record));
    }

    @Override
    public SchemaRecord insert(Map<String, ?> record) {
        return write(record, Lifecycle.ALL, RecordWriter::insert);
    }

    @Override
    public Optional<SchemaRecord> update(Map<String, ?> record) {
        return write(record, Lifecycle.ALL, (writer, taken) -> Optional.ofNullable(writer.update(taken)));
    }

    @Override
    public SchemaRecord save(Map<String, ?> record) {
        return upsert(record);
    }

    @Override
    public SchemaRecord upsert(Map<String, ?> record, String... on) {
        List<CompiledField> key = Upserts.key(mapping, on);
        return write(record, Lifecycle.OF_SAVE, (writer, taken) -> new Upserts(writer, key).save(taken));
    }

    @Override
    public boolean wasInserted(SchemaRecord saved) {
        return Result.writeOf(saved).filter(Result.Written::inserted).isPresent();
    }

    @Override
    public long delete(Map<String, ?> record) {
        return write(record, Lifecycle.ALL, (writer, taken) -> writer.delete(taken, false)) ? 1 : 0;
    }

    @Override
    public long deleteByKey(Object key) {
        List<@Nullable Object> parts = RecordKeys.parts(mapping, key);
        return parts.stream().anyMatch(UncastValue.class::isInstance)
                ? 0
                : delete(mapping.withKey(schema().record(Map.of()), parts));
    }

    @Override
    public long hardDelete(Map<String, ?> record) {
        return write(record, Lifecycle.ALL, (writer, taken) -> writer.delete(taken, true)) ? 1 : 0;
    }

    @Override
    public Optional<SchemaRecord> restore(Map<String, ?> record) {
        return write(record, Lifecycle.ALL, (writer, taken) -> Optional.ofNullable(writer.restore(taken)));
    }

    @Override
    public Optional<SchemaRecord> reload(Map<String, ?> record) {
        return unscoped().find(Writes.take(mapping, record));
    }

    @Override
    public WriteResult insert(Iterable<?> rows) {
        return bulk.write(Kind.INSERT, mapping.key(), rows);
    }

    @Override
    public WriteResult update(Iterable<?> rows) {
        return bulk.write(Kind.UPDATE, mapping.key(), rows);
    }

    @Override
    public WriteResult save(Iterable<?> rows) {
        return upsert(rows);
    }

    @Override
    public WriteResult upsert(Iterable<?> rows, String... on) {
        return bulk.write(Kind.SAVE, Upserts.key(mapping, on), rows);
    }

    @Override
    public WriteResult delete(Iterable<?> rows) {
        return bulk.write(Kind.DELETE, mapping.key(), rows);
    }

    @Override
    public WriteResult insert(Stream<?> rows, BulkOptions options) {
        return bulk.write(Kind.INSERT, mapping.key(), rows, options);
    }

    @Override
    public WriteResult update(Stream<?> rows, BulkOptions options) {
        return bulk.write(Kind.UPDATE, mapping.key(), rows, options);
    }

    @Override
    public WriteResult save(Stream<?> rows, BulkOptions options) {
        return upsert(rows, options);
    }

    @Override
    public WriteResult upsert(Stream<?> rows, BulkOptions options, String... on) {
        return bulk.write(Kind.SAVE, Upserts.key(mapping, on), rows, options);
    }

    @Override
    public WriteResult delete(Stream<?> rows, BulkOptions options) {
        return bulk.write(Kind.DELETE, mapping.key(), rows, options);
    }

    @Override
    public RecordTable query(String jpql, Map<String, ?> parameters) {
        return new JpqlRows(sessions, jpql, parameters).records(mapping);
    }
}
