package dev.rubric.jpa;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import jakarta.persistence.LockModeType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RecordQuery} that takes a view's constants and returns views. Each method means what its namesake does.
 *
 * @param <V> the view
 * @param <K> the type of its key, which is a {@code List} of the values for a key of several fields
 */
public sealed class ViewQuery<V extends TypedRecord<V>, K> permits ViewStore {
    private final RecordQuery query;
    private final Function<SchemaRecord, V> view;
    private final ViewValue<K> key;

    ViewQuery(RecordQuery query, Function<SchemaRecord, V> view, ViewValue<K> key) {
        this.query = query;
        this.view = view;
        this.key = key;
    }

    /** The query behind this one, for partial reads and for several figures at once. */
    public RecordQuery untyped() {
        return query;
    }

    public final ViewQuery<V, K> where(ViewFilter<V> filter) {
        return on(query.where(filter.filter()));
    }

    /** Applies a {@code @scope}, or a {@link Scope} with its arguments. */
    public final ViewQuery<V, K> scope(String name, Object... arguments) {
        return on(query.scope(name, arguments));
    }

    public final ViewQuery<V, K> unscoped() {
        return on(query.unscoped());
    }

    public final ViewQuery<V, K> withDeleted() {
        return on(query.withDeleted());
    }

    public final ViewQuery<V, K> onlyDeleted() {
        return on(query.onlyDeleted());
    }

    @SafeVarargs
    public final ViewQuery<V, K> orderBy(ViewField.Order<V>... orders) {
        return on(query.orderBy(Stream.of(orders).map(ViewField.Order::term).toArray(String[]::new)));
    }

    public final ViewQuery<V, K> limit(int rows) {
        return on(query.limit(rows));
    }

    public final ViewQuery<V, K> offset(int rows) {
        return on(query.offset(rows));
    }

    /** Keyset paging: the rows that sort after this one. */
    public final ViewQuery<V, K> after(V last) {
        return on(query.after(last.record()));
    }

    /** Loads relations, with one query for each relation on each level. */
    @SafeVarargs
    public final ViewQuery<V, K> includes(ViewRelation<V, ?>... relations) {
        return on(query.includes(Stream.of(relations).map(ViewRelation::path).toArray(String[]::new)));
    }

    /** Loads those targets that a query selects, in one statement. Its order, limit and offset hold for each parent. */
    public final <W> ViewQuery<V, K> includes(ViewRelation<V, W> relation, UnaryOperator<RelatedQuery<W>> targets) {
        return on(new RelatedQuery<V>(query).includes(relation, targets).untyped());
    }

    public final ViewQuery<V, K> lock(LockModeType mode) {
        return on(query.lock(mode));
    }

    public final ViewQuery<V, K> skipLocked() {
        return on(query.skipLocked());
    }

    public final List<V> all() {
        return query.all().stream().map(view).toList();
    }

    public final Optional<V> first() {
        return query.first().map(view);
    }

    public final Optional<V> find(K key) {
        return query.find(written(key)).map(view);
    }

    /** The rows of any number of keys, in the query's order. A key with no row is passed over. */
    public final List<V> findMany(Collection<? extends K> keys) {
        return query.findMany(keys.stream().map(this::written).toList()).stream()
                .map(view)
                .toList();
    }

    /** How many rows match, whatever the limit and offset. */
    public final long count() {
        return query.count();
    }

    public final boolean exists() {
        return query.exists();
    }

    public final <N extends Number> Optional<N> sum(ViewField<V, N> field) {
        return query.sum(field.name()).map(field::from);
    }

    /** A decimal, whatever the field's type. */
    public final Optional<BigDecimal> avg(ViewField<V, ? extends Number> field) {
        return query.avg(field.name()).map(ViewGroups::decimal);
    }

    public final <T> Optional<T> min(ViewField<V, T> field) {
        return query.min(field.name()).map(field::from);
    }

    public final <T> Optional<T> max(ViewField<V, T> field) {
        return query.max(field.name()).map(field::from);
    }

    public final <G> ViewGroups<V, G> groupBy(ViewField<V, G> field) {
        return new ViewGroups<>(query.groupBy(field.name()), field::from, List.of());
    }

    /** A group's key is the list of its values. */
    @SafeVarargs
    public final ViewGroups<V, List<@Nullable Object>> groupBy(
            ViewField<V, ?> first, ViewField<V, ?> second, ViewField<V, ?>... more) {
        List<ViewField<V, ?>> fields = new ArrayList<>(List.of(first, second));
        for (ViewField<V, ?> field : more) {
            fields.add(field);
        }
        RecordGroups groups = query.groupBy(fields.stream().map(ViewField::name).toArray(String[]::new));
        return new ViewGroups<>(groups, group -> shown(fields, (List<?>) requireNonNull(group)), List.of());
    }

    private List<@Nullable Object> shown(List<ViewField<V, ?>> fields, List<?> values) {
        List<@Nullable Object> shown = new ArrayList<>();
        fields.forEach(field -> shown.add(field.from(values.get(shown.size()))));
        return Collections.unmodifiableList(shown);
    }

    /** Close the stream, since it holds a cursor. */
    public final Stream<V> stream() {
        return query.stream().map(view);
    }

    /** Sets the fields that were given to a builder's draft on every live row that matches. Returns how many. */
    public final long updateAll(V changes) {
        return query.updateAll(changes.record());
    }

    /** Sets one field on every live row that matches. Returns how many. */
    public final <T> long updateAll(ViewField<V, T> field, @Nullable T value) {
        return query.updateAll(
                Collections.singletonMap(field.name(), field.value().write(value)));
    }

    /** Adds an amount to the stored value on every live row that matches, atomically. Returns how many. */
    public final long increment(ViewField<V, ? extends Number> field, Number amount) {
        return query.increment(field.name(), amount);
    }

    /** Deletes every live row that matches, softly where the schema says so, with no hooks. Returns how many. */
    public final long deleteAll() {
        return query.deleteAll();
    }

    final Object written(K value) {
        return requireNonNull(key.write(value), "A key cannot be null");
    }

    final ViewQuery<V, K> on(RecordQuery next) {
        return new ViewQuery<>(next, view, key);
    }
}
