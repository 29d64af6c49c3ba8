package dev.rubric.jpa.internal.query;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.Sessions;
import jakarta.persistence.LockModeType;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A selection and the sessions that it runs on. */
public class Query implements RecordQuery {
    private final Sessions sessions;
    private final Selection selection;

    public Query(Sessions sessions, EntityMapping mapping) {
        this(sessions, new Selection(mapping));
    }

    private Query(Sessions sessions, Selection selection) {
        this.sessions = sessions;
        this.selection = selection;
    }

    private Query with(Consumer<Selection> step) {
        Selection next = selection.copy();
        step.accept(next);
        return new Query(sessions, next);
    }

    @Override
    public CompiledSchema schema() {
        return selection.mapping.schema();
    }

    @Override
    public Query where(String path, @Nullable Object value) {
        CompiledField field = schema().findField(path);
        boolean holdsList = field != null && field.model().value().stored().isJson();
        return where(
                value instanceof Collection<?> values && !holdsList ? Filter.in(path, values) : Filter.eq(path, value));
    }

    @Override
    public Query where(Map<String, ?> values) {
        Query query = this;
        for (Map.Entry<String, ?> entry : values.entrySet()) {
            query = query.where(entry.getKey(), entry.getValue());
        }
        return query;
    }

    @Override
    public Query where(Filter filter) {
        return with(next -> next.filters.add(filter));
    }

    @Override
    public Query scope(String name, Object... arguments) {
        return where(Scopes.named(selection.mapping, name, Arrays.asList(arguments)));
    }

    @Override
    public Query unscoped() {
        return with(next -> next.scoped = false);
    }

    @Override
    public Query withDeleted() {
        return with(next -> next.rows = Selection.Rows.ALL);
    }

    @Override
    public Query onlyDeleted() {
        selection.mapping.requireSoftDelete();
        return with(next -> next.rows = Selection.Rows.DELETED);
    }

    @Override
    public Query orderBy(String... terms) {
        return with(next -> Arrays.stream(terms)
                .flatMap(term -> Arrays.stream(term.split(",", -1)))
                .forEach(term -> next.order.add(Sort.parse(term, next.mapping))));
    }

    @Override
    public Query limit(int rows) {
        return with(next -> next.limit = notNegative("limit", rows));
    }

    @Override
    public Query offset(int rows) {
        return with(next -> next.offset = notNegative("offset", rows));
    }

    private static int notNegative(String name, int rows) {
        if (rows < 0) {
            throw new IllegalArgumentException("The " + name + " must be 0 or more, not " + rows);
        }
        return rows;
    }

    @Override
    public Query after(Map<String, ?> last) {
        return with(next -> next.after = new HashMap<>(last));
    }

    @Override
    public Query includes(String... paths) {
        for (String path : paths) {
            EntityMapping mapping = selection.mapping;
            for (String step : Hql.steps(path)) {
                mapping = mapping.other(mapping.schema().relation(step).target());
            }
        }
        return with(next -> next.includes.addAll(List.of(paths)));
    }

    @Override
    public Query select(String... fields) {
        if (fields.length == 0) {
            throw new IllegalArgumentException("Name at least one field to select");
        }
        return with(next -> next.fields =
                Arrays.stream(fields).map(schema()::field).distinct().toList());
    }

    @Override
    public Query lock(LockModeType mode) {
        if (mode != LockModeType.PESSIMISTIC_READ && mode != LockModeType.PESSIMISTIC_WRITE) {
            throw new IllegalArgumentException(
                    "A row lock is PESSIMISTIC_READ or PESSIMISTIC_WRITE; for optimistic locking, declare @version");
        }
        return with(next -> next.lock = mode);
    }

    @Override
    public Query skipLocked() {
        return with(next -> {
            next.skipLocked = true;
            next.lock = next.lock == LockModeType.NONE ? LockModeType.PESSIMISTIC_WRITE : next.lock;
        });
    }

    @Override
    public RecordTable all() {
        return read(true, rows -> rows);
    }

    private RecordTable read(boolean ordered, UnaryOperator<List<Object[]>> sift) {
        Result result = new Result(sessions.anchored(), selection.mapping, null);
        List<CompiledField> columns = selection.columns();
        return sessions.read(session -> {
            for (Object[] row : sift.apply(new Statements(sessions.unit(), session, selection)
                    .rows(ordered)
                    .getResultList())) {
                result.add(row, columns);
            }
            if (!selection.includes.isEmpty()) {
                result.include(selection.includes, new Sessions(sessions.unit(), session, null));
            }
            return result.table();
        });
    }

    @Override
    public Optional<SchemaRecord> first() {
        return limit(selection.limit == 0 ? 0 : 1).all().stream().findFirst();
    }

    @Override
    public Optional<SchemaRecord> find(Object key) {
        RecordTable found = where(RecordKeys.filter(selection.mapping, RecordKeys.parts(selection.mapping, key)))
                .read(false, rows -> rows);
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    @Override
    public RecordTable findMany(Collection<?> keys) {
        EntityMapping mapping = selection.mapping;
        Set<List<@Nullable Object>> wanted = keys.stream()
                .filter(Objects::nonNull)
                .map(key -> RecordKeys.parts(mapping, key))
                .collect(Collectors.toSet());
        Query spanning = where(RecordKeys.spanning(mapping, wanted));
        if (wanted.isEmpty()) {
            return new ListTable(schema(), List.of());
        } else if (mapping.key().size() == 1) {
            return spanning.all();
        }
        // A list of tuples would have a length limit, so the parts narrow the rows and the keys pick among them.
        Query whole = spanning.with(next -> {
            next.limit = -1;
            next.offset = 0;
            next.fields = Stream.concat(mapping.key().stream(), next.fields.stream())
                    .distinct()
                    .toList();
        });
        return whole.read(
                true,
                rows -> rows.stream()
                        .filter(row -> wanted.contains(
                                Arrays.asList(row).subList(0, mapping.key().size())))
                        .skip(selection.offset)
                        .limit(selection.limit < 0 ? Long.MAX_VALUE : selection.limit)
                        .toList());
    }

    @Override
    public long count() {
        return sessions.read(session -> new Statements(sessions.unit(), session, selection).count());
    }

    @Override
    public boolean exists() {
        return sessions.read(session -> new Statements(sessions.unit(), session, selection).exists());
    }

    @Override
    public Stream<SchemaRecord> stream() {
        return Cursor.stream(sessions, selection);
    }

    @Override
    public long updateAll(Map<String, ?> changes) {
        return new SetWrites(sessions, selection).update(changes);
    }

    @Override
    public long deleteAll() {
        return new SetWrites(sessions, selection).delete();
    }

    @Override
    public long hardDeleteAll() {
        return new SetWrites(sessions, selection).hardDelete();
    }
}
