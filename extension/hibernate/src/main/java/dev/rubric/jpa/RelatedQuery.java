package dev.rubric.jpa;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Selects the targets that {@link ViewQuery} includes. Each method means what its namesake in {@link RecordQuery} does,
 * for each parent.
 *
 * <pre>{@code
 * customers.includes(Customer.ORDERS, orders -> orders.orderBy(Order.PLACED_AT.desc()).limit(3)).all();
 * }</pre>
 *
 * @param <V> the view of the targets
 */
public final class RelatedQuery<V> {
    private final RecordQuery query;

    RelatedQuery(RecordQuery query) {
        this.query = query;
    }

    RecordQuery untyped() {
        return query;
    }

    public RelatedQuery<V> where(ViewFilter<V> filter) {
        return new RelatedQuery<>(query.where(filter.filter()));
    }

    public RelatedQuery<V> scope(String name, Object... arguments) {
        return new RelatedQuery<>(query.scope(name, arguments));
    }

    public RelatedQuery<V> unscoped() {
        return new RelatedQuery<>(query.unscoped());
    }

    public RelatedQuery<V> withDeleted() {
        return new RelatedQuery<>(query.withDeleted());
    }

    @SafeVarargs
    public final RelatedQuery<V> orderBy(ViewField.Order<V>... orders) {
        return new RelatedQuery<>(
                query.orderBy(Stream.of(orders).map(ViewField.Order::term).toArray(String[]::new)));
    }

    public RelatedQuery<V> limit(int rows) {
        return new RelatedQuery<>(query.limit(rows));
    }

    public RelatedQuery<V> offset(int rows) {
        return new RelatedQuery<>(query.offset(rows));
    }

    @SafeVarargs
    public final RelatedQuery<V> includes(ViewRelation<V, ?>... relations) {
        return new RelatedQuery<>(
                query.includes(Stream.of(relations).map(ViewRelation::path).toArray(String[]::new)));
    }

    public <W> RelatedQuery<V> includes(ViewRelation<V, W> relation, UnaryOperator<RelatedQuery<W>> targets) {
        return new RelatedQuery<>(query.includes(relation.path(), all -> targets.apply(new RelatedQuery<>(all)).query));
    }
}
