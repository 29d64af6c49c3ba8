package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordGroups;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.session.SessionSource;
import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** A selection and the sessions that it runs on. */
public class SelectionRunner implements RecordQuery {
    private final SessionSource sessions;
    private final RowSelection selection;

    public SelectionRunner(SessionSource sessions, EntityMapping mapping) {
        this(sessions, new RowSelection(mapping));
        selection.across = sessions.isAcross();
    }

    private SelectionRunner(SessionSource sessions, RowSelection selection) {
        this.sessions = sessions;
        this.selection = selection;
    }

    private SelectionRunner with(Consumer<RowSelection> step) {
        RowSelection next = selection.copy();
        step.accept(next);
        return new SelectionRunner(sessions, next);
    }

    protected final RecordQuery lookingBack(Instant instant) {
        selection.mapping.requireHistory();
        PastRows past = new PastRows(requireNonNull(instant, "instant"));
        return with(next -> next.lookBack(past));
    }

    private void requirePresent() {
        if (selection.past != null) {
            throw new IllegalStateException("A query of the past is read-only, so it can neither write nor lock "
                    + schema().name() + "; use a query without asOf");
        }
    }

    private SetWrites writes() {
        requirePresent();
        return new SetWrites(sessions, selection);
    }

    @Override
    public CompiledSchema schema() {
        return selection.mapping.schema();
    }

    @Override
    public SelectionRunner where(String path, @Nullable Object value) {
        return where(
                value instanceof Collection<?> values && !FieldPath.endsAtJson(path, selection.mapping)
                        ? Filter.in(path, values)
                        : Filter.eq(path, value));
    }

    @Override
    public SelectionRunner where(Map<String, ?> values) {
        SelectionRunner query = this;
        for (Map.Entry<String, ?> entry : values.entrySet()) {
            query = query.where(entry.getKey(), entry.getValue());
        }
        return query;
    }

    @Override
    public SelectionRunner where(Filter filter) {
        return with(next -> next.filters.add(filter));
    }

    @Override
    public SelectionRunner scope(String name, Object... arguments) {
        return where(ScopeFilters.named(selection.mapping, name, Arrays.asList(arguments)));
    }

    @Override
    public SelectionRunner unscoped() {
        return with(next -> next.scoped = false);
    }

    @Override
    public SelectionRunner withDeleted() {
        return with(next -> next.rows = RowSelection.Rows.ALL);
    }

    @Override
    public SelectionRunner onlyDeleted() {
        selection.mapping.requireSoftDelete();
        return with(next -> next.rows = RowSelection.Rows.DELETED);
    }

    @Override
    public SelectionRunner orderBy(String... terms) {
        return with(next -> Arrays.stream(terms)
                .flatMap(term -> Arrays.stream(term.split(",", -1)))
                .forEach(term -> next.order.add(SortTerm.parse(term, next.mapping))));
    }

    @Override
    public SelectionRunner limit(int rows) {
        return with(next -> next.limit = notNegative("limit", rows));
    }

    @Override
    public SelectionRunner offset(int rows) {
        return with(next -> next.offset = notNegative("offset", rows));
    }

    static int notNegative(String name, int rows) {
        if (rows < 0) {
            throw new IllegalArgumentException("The " + name + " must be 0 or more, not " + rows);
        }
        return rows;
    }

    @Override
    public SelectionRunner after(Map<String, ?> last) {
        selection.mapping.requireKey("Keyset paging");
        return with(next -> next.after = new HashMap<>(last));
    }

    @Override
    public SelectionRunner includes(String... paths) {
        return with(next -> Arrays.stream(paths).forEach(path -> next.include(path, targets -> targets)));
    }

    @Override
    public SelectionRunner includes(String path, UnaryOperator<RecordQuery> query) {
        return with(next -> next.include(path, targets -> {
            if (!(query.apply(new SelectionRunner(sessions, targets)) instanceof SelectionRunner asked)
                    || !asked.schema().model().equals(targets.mapping.schema().model())) {
                throw new IllegalArgumentException("`" + path + "` needs a query on "
                        + targets.mapping.schema().name() + "; build on the one that the function is given");
            } else if (asked.selection.lock != LockModeType.NONE) {
                throw new IllegalArgumentException(
                        "The rows of `" + path + "` cannot be locked by includes; lock them with a query of their own");
            } else if (asked.selection.past != null) {
                throw new IllegalArgumentException("The rows of `" + path
                        + "` are of the same instant as their parents; call asOf on the parents' store alone");
            }
            return asked.selection;
        }));
    }

    @Override
    public SelectionRunner select(String... fields) {
        if (fields.length == 0) {
            throw new IllegalArgumentException("Name at least one field to select");
        }
        return with(next -> next.fields =
                Arrays.stream(fields).map(schema()::field).distinct().toList());
    }

    @Override
    public SelectionRunner lock(LockModeType mode) {
        requirePresent();
        if (mode != LockModeType.PESSIMISTIC_READ && mode != LockModeType.PESSIMISTIC_WRITE) {
            throw new IllegalArgumentException(
                    "A row lock is PESSIMISTIC_READ or PESSIMISTIC_WRITE; for optimistic locking, declare @version");
        }
        if (selection.mapping.table().isView()) {
            throw new IllegalStateException(
                    schema().name() + " is a @view, whose rows cannot be locked; lock those of its tables");
        }
        return with(next -> next.lock = mode);
    }

    @Override
    public SelectionRunner skipLocked() {
        return lock(selection.lock == LockModeType.NONE ? LockModeType.PESSIMISTIC_WRITE : selection.lock)
                .with(next -> next.skipLocked = true);
    }

    @Override
    public RecordTable all() {
        return read(true, rows -> rows);
    }

    private RecordTable read(boolean ordered, UnaryOperator<List<Object[]>> sift) {
        SessionSource anchored = sessions.anchored();
        selection.requireTenant(anchored);
        RecordGroup result = RecordGroup.reading(anchored, selection.mapping, selection.past);
        List<CompiledField> columns = selection.columns();
        return sessions.read(session -> {
            for (Object[] row : sift.apply(
                    ask(session, statements -> statements.rows(ordered).getResultList()))) {
                result.add(row, columns);
            }
            if (!selection.includes.isEmpty()) {
                result.include(selection.includes, session);
            }
            return result.table();
        });
    }

    private <T> T ask(SessionImplementor session, Function<SelectionStatements, T> statement) {
        return sessions.inScope(
                session, () -> statement.apply(new SelectionStatements(sessions.unit(), session, selection)));
    }

    @Override
    public Optional<SchemaRecord> first() {
        return limit(selection.limit == 0 ? 0 : 1).all().stream().findFirst();
    }

    @Override
    public Optional<SchemaRecord> find(Object key) {
        Filter row = RecordKeys.filter(selection.mapping, RecordKeys.parts(selection.mapping, key));
        RecordTable found =
                where(RecordKeys.inItsTenant(selection.mapping, key, row)).read(false, rows -> rows);
        if (found.size() > 1 && selection.across) {
            throw ambiguous("Several tenants have a " + schema().name() + " with this key");
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    private static IllegalStateException ambiguous(String cause) {
        return new IllegalStateException(cause + "; use forTenant(...), or where(...) for the rows of every tenant");
    }

    @Override
    public RecordTable findMany(Collection<?> keys) {
        EntityMapping mapping = selection.mapping;
        mapping.requireKey("findMany");
        selection.requireTenant(sessions);
        if (selection.across && mapping.identity().size() > mapping.key().size()) {
            throw ambiguous("findMany cannot tell whose " + schema().name() + " a key names");
        }
        Object tenant = mapping.tenant() == null ? null : sessions.scope().valueFor(mapping.table());
        Set<List<@Nullable Object>> wanted = keys.stream()
                .filter(Objects::nonNull)
                .filter(key -> tenant == null || !RecordKeys.isAnothers(mapping, key, tenant))
                .map(key -> RecordKeys.parts(mapping, key))
                .collect(Collectors.toSet());
        SelectionRunner spanning = where(RecordKeys.spanning(mapping, wanted));
        if (wanted.isEmpty()) {
            return new ListTable(schema(), List.of());
        } else if (mapping.key().size() == 1) {
            return spanning.all();
        }
        // A list of tuples would have a length limit, so the parts narrow the rows and the keys pick among them.
        SelectionRunner whole = spanning.with(next -> {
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
        selection.requireTenant(sessions);
        return sessions.read(session -> ask(session, SelectionStatements::count));
    }

    @Override
    public boolean exists() {
        selection.requireTenant(sessions);
        return sessions.read(session -> ask(session, SelectionStatements::exists));
    }

    @Override
    public Optional<Number> sum(String path) {
        return Optional.ofNullable(asOneGroup().sum(path).get(List.of()));
    }

    @Override
    public Optional<Number> avg(String path) {
        return Optional.ofNullable(asOneGroup().avg(path).get(List.of()));
    }

    @Override
    public Optional<Object> min(String path) {
        return Optional.ofNullable(asOneGroup().min(path).get(List.of()));
    }

    @Override
    public Optional<Object> max(String path) {
        return Optional.ofNullable(asOneGroup().max(path).get(List.of()));
    }

    private GroupRunner asOneGroup() {
        return GroupRunner.of(sessions, selection, List.of());
    }

    @Override
    public RecordGroups groupBy(String... paths) {
        if (paths.length == 0) {
            throw new IllegalArgumentException("Name at least one field to group by");
        }
        return GroupRunner.of(sessions, selection, List.of(paths));
    }

    @Override
    public Stream<SchemaRecord> stream() {
        selection.requireTenant(sessions);
        return RecordCursor.stream(sessions, selection);
    }

    @Override
    public long updateAll(Map<String, ?> changes) {
        return writes().update(changes);
    }

    @Override
    public long increment(Map<String, ? extends Number> amounts) {
        return writes().increment(new Increments(selection.mapping, amounts));
    }

    @Override
    public long deleteAll() {
        return writes().delete();
    }

    @Override
    public long hardDeleteAll() {
        return writes().hardDelete();
    }
}
