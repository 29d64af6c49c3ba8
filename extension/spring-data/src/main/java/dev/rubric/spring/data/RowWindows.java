package dev.rubric.spring.data;

import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.spring.internal.paging.SortTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.util.Assert;

/**
 * Reads one window of a query, by offset or by keyset.
 *
 * @param size the most rows in it, or {@link RowChoice#ALL}
 */
record RowWindows(RecordQuery query, List<Sort.Order> order, int size) {
    Window<SchemaRecord> after(ScrollPosition position) {
        if (position instanceof KeysetScrollPosition keyset) {
            return byKeyset(keyset);
        } else if (position instanceof OffsetScrollPosition last) {
            return from(last.isInitial() ? 0 : last.getOffset() + 1);
        }
        throw new IllegalArgumentException("A position is a keyset or an offset, not a " + position.getClass());
    }

    Window<SchemaRecord> from(long offset) {
        List<SchemaRecord> rows = read(SortTerms.apply(query, order).offset((int) Math.min(offset, Integer.MAX_VALUE)));
        return Window.from(within(rows), OffsetScrollPosition.positionFunction(offset), rows.size() > size);
    }

    private Window<SchemaRecord> byKeyset(KeysetScrollPosition position) {
        List<Sort.Order> total = totalOrder();
        RecordQuery sorted = SortTerms.apply(
                query,
                position.scrollsForward()
                        ? total
                        : total.stream().map(RowWindows::reversed).toList());
        List<SchemaRecord> rows = read(position.isInitial() ? sorted : sorted.after(position.getKeys()));
        List<SchemaRecord> shown = within(rows);
        if (position.scrollsBackward()) {
            Collections.reverse(shown);
        }
        return Window.from(
                shown,
                index -> {
                    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
                    total.forEach(term ->
                            keys.put(term.getProperty(), shown.get(index).get(term.getProperty())));
                    return ScrollPosition.of(keys, position.getDirection());
                },
                rows.size() > size);
    }

    /** With the key spelled out, since a position must hold it and a backward scroll must reverse it. */
    private List<Sort.Order> totalOrder() {
        SchemaDescriptor schema = query.schema().descriptor();
        List<String> key = TypedTable.keyFields(schema);
        Assert.isTrue(!key.isEmpty(), () -> schema.name() + " has no key; scroll with ScrollPosition.offset()");
        for (Sort.Order term : order) {
            Assert.isTrue(
                    schema.findField(term.getProperty().split("\\.", 2)[0]).isPresent(),
                    () -> "A keyset cannot sort by `" + term.getProperty()
                            + "`, which belongs to a relation; scroll with ScrollPosition.offset()");
        }
        List<Sort.Order> total = new ArrayList<>(order);
        key.stream()
                .filter(field ->
                        order.stream().noneMatch(term -> term.getProperty().equals(field) && !term.isIgnoreCase()))
                .forEach(field -> total.add(Sort.Order.asc(field)));
        return total;
    }

    private static Sort.Order reversed(Sort.Order term) {
        Sort.Order opposite = term.with(term.isAscending() ? Sort.Direction.DESC : Sort.Direction.ASC);
        return switch (term.getNullHandling()) {
            case NATIVE -> opposite;
            case NULLS_FIRST -> opposite.nullsLast();
            case NULLS_LAST -> opposite.nullsFirst();
        };
    }

    /** One row more than the window holds tells whether there is a next one. */
    private List<SchemaRecord> read(RecordQuery sorted) {
        return (size == RowChoice.ALL ? sorted : sorted.limit(size + 1)).all();
    }

    private List<SchemaRecord> within(List<SchemaRecord> rows) {
        return new ArrayList<>(rows.subList(0, Math.min(size, rows.size())));
    }
}
