package dev.rubric.jpa;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@link RecordGroups} that take a view's constants. Each method means what its namesake does.
 *
 * @param <V> the view
 * @param <G> the type of what is grouped by, which is a {@code List} of the values for several fields
 */
public final class ViewGroups<V, G> {
    private final RecordGroups groups;
    private final Function<@Nullable Object, @Nullable G> key;

    /** The sort terms, given the text of the figure that is computed. */
    private final List<UnaryOperator<String>> order;

    ViewGroups(RecordGroups groups, Function<@Nullable Object, @Nullable G> key, List<UnaryOperator<String>> order) {
        this.groups = groups;
        this.key = key;
        this.order = order;
    }

    /** Sorts by a field that is grouped by. */
    public ViewGroups<V, G> orderBy(ViewField.Order<V> term) {
        return thenBy(figure -> term.term());
    }

    /** Sorts by the figure that is computed. Groups that have no value come last. */
    public ViewGroups<V, G> highestFirst() {
        return thenBy(figure -> figure + " desc nulls last");
    }

    public ViewGroups<V, G> lowestFirst() {
        return thenBy(figure -> figure);
    }

    private ViewGroups<V, G> thenBy(UnaryOperator<String> term) {
        return new ViewGroups<>(
                groups, key, Stream.concat(order.stream(), Stream.of(term)).toList());
    }

    public ViewGroups<V, G> limit(int count) {
        return new ViewGroups<>(groups.limit(count), key, order);
    }

    public ViewGroups<V, G> offset(int count) {
        return new ViewGroups<>(groups.offset(count), key, order);
    }

    public Map<@Nullable G, Long> count() {
        Map<@Nullable G, Long> counts = new LinkedHashMap<>();
        sorted("count(*)").count().forEach((group, count) -> counts.put(key.apply(group), count));
        return Collections.unmodifiableMap(counts);
    }

    public <N extends Number> Map<@Nullable G, @Nullable N> sum(ViewField<V, N> field) {
        return typed(sorted("sum(" + field + ")").sum(field.name()), field::from);
    }

    public Map<@Nullable G, @Nullable BigDecimal> avg(ViewField<V, ? extends Number> field) {
        return typed(sorted("avg(" + field + ")").avg(field.name()), ViewGroups::decimal);
    }

    public <T> Map<@Nullable G, @Nullable T> min(ViewField<V, T> field) {
        return typed(sorted("min(" + field + ")").min(field.name()), field::from);
    }

    public <T> Map<@Nullable G, @Nullable T> max(ViewField<V, T> field) {
        return typed(sorted("max(" + field + ")").max(field.name()), field::from);
    }

    private RecordGroups sorted(String figure) {
        return groups.orderBy(order.stream().map(term -> term.apply(figure)).toArray(String[]::new));
    }

    private <T> Map<@Nullable G, @Nullable T> typed(
            Map<@Nullable Object, ?> figures, Function<Object, @Nullable T> type) {
        Map<@Nullable G, @Nullable T> typed = new LinkedHashMap<>();
        figures.forEach((group, figure) -> typed.put(key.apply(group), figure == null ? null : type.apply(figure)));
        return Collections.unmodifiableMap(typed);
    }

    static BigDecimal decimal(Object average) {
        return average instanceof Double number ? BigDecimal.valueOf(number) : (BigDecimal) average;
    }
}
