package dev.rubric.jpa;

/**
 * A {@link Filter} that only a query on its own view accepts. A {@link ViewField} or a {@link ViewRelation} makes one.
 *
 * @param <V> the view
 * @param filter the same condition, for a {@link RecordQuery}
 */
public record ViewFilter<V>(Filter filter) {
    public ViewFilter<V> and(ViewFilter<V> other) {
        return new ViewFilter<>(filter.and(other.filter));
    }

    public ViewFilter<V> or(ViewFilter<V> other) {
        return new ViewFilter<>(filter.or(other.filter));
    }

    public ViewFilter<V> not() {
        return new ViewFilter<>(Filter.not(filter));
    }
}
