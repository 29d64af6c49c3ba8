package dev.rubric.jpa;

/**
 * A way from one generated view to another, over one relation or several.
 *
 * <pre>{@code
 * customers.where(Customer.ORDERS.has(Order.TOTAL.gt(limit))).includes(Customer.ORDERS.then(Order.LINES)).all();
 * }</pre>
 *
 * @param <V> the view that it starts from
 * @param <W> the view that it leads to
 * @param path the relations' names, separated by dots
 */
public record ViewRelation<V, W>(String path) {
    /** This way, and from its end the next. */
    public <X> ViewRelation<V, X> then(ViewRelation<W, X> next) {
        return new ViewRelation<>(path + "." + next.path);
    }

    /** There is a related row. */
    public ViewFilter<V> exists() {
        return has(new ViewFilter<>(Filter.allOf()));
    }

    /** One and the same related row passes the whole filter. */
    public ViewFilter<V> has(ViewFilter<W> filter) {
        String[] steps = path.split("\\.", -1);
        Filter whole = filter.filter();
        for (int i = steps.length - 1; i >= 0; i--) {
            whole = Filter.has(steps[i], whole);
        }
        return new ViewFilter<>(whole);
    }

    /** Sorts by a field at the end of to-one relations. */
    public ViewField.Order<V> by(ViewField.Order<W> order) {
        return new ViewField.Order<>(path + "." + order.term());
    }
}
