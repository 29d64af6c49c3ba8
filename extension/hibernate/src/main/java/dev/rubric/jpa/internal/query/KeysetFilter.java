package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.Filter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The filter for the rows that sort after a given one. */
final class KeysetFilter {
    private KeysetFilter() {}

    static Filter after(Map<String, ?> last, RowSelection selection) {
        List<SortTerm> order = selection.totalOrder();
        Filter later = null;
        for (int i = order.size() - 1; i >= 0; i--) {
            SortTerm sort = order.get(i);
            ValuePath path = sort.path().value();
            String field = path.name();
            String root = path.root().name();
            if (!sort.path().relations().isEmpty()) {
                throw new IllegalArgumentException(
                        "Keyset paging sorts by the record's own fields; use offset to sort by a relation's");
            } else if (!last.containsKey(field) && !last.containsKey(root)) {
                throw new IllegalArgumentException(
                        "The row given to after() lacks `" + field + "`, which the query sorts by");
            }
            boolean nullable = path.isNested() || selection.mayBeNull(path.root());
            Object value = last.containsKey(field) ? last.get(field) : UncastValue.unwrap(path.within(last.get(root)));
            if (sort.ignoreCase() && value != null) {
                value = TextOperand.caseless(String.valueOf(path.field().cast(value)));
            }
            Filter beyond = beyond(sort, value, nullable);
            later = later == null ? beyond : beyond.or(Filter.eq(field, value).and(later));
            if (i == 0 && order.size() > 1 && value != null && (sort.nullsFirst() || !nullable)) {
                // Redundant, but an index can start from it, which it cannot from the disjunction.
                later = (sort.descending() ? Filter.lte(field, value) : Filter.gte(field, value)).and(later);
            }
        }
        return requireNonNull(later);
    }

    private static Filter beyond(SortTerm sort, @Nullable Object value, boolean nullable) {
        String field = sort.path().value().name();
        if (value == null) {
            return sort.nullsFirst() ? Filter.isNotNull(field) : Filter.anyOf();
        }
        Filter beyond = sort.descending() ? Filter.lt(field, value) : Filter.gt(field, value);
        return nullable && !sort.nullsFirst() ? beyond.or(Filter.isNull(field)) : beyond;
    }
}
