package dev.rubric.spring;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.ViewQuery;
import dev.rubric.spring.internal.paging.SortTerms;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.support.PageableExecutionUtils;

/**
 * Spring Data's paging for record queries.
 *
 * <pre>{@code
 * Page<SchemaRecord> page = Pages.of(customers.where("tier", "gold"), pageable);
 * Page<Customer> typed = Pages.of(Customer.store(records), pageable);
 * }</pre>
 */
public final class Pages {
    private Pages() {}

    /**
     * One page of a query, sorted by the query's own order and then the pageable's. It counts the rows only when the
     * page does not tell their number.
     *
     * @throws InvalidRecordException on {@code sort}, if that names no visible field, since it usually comes from a client
     */
    public static Page<SchemaRecord> of(RecordQuery query, Pageable pageable) {
        RecordQuery sorted = SortTerms.apply(query, SortTerms.checked(query.schema(), pageable.getSort()));
        return page(
                pageable,
                sorted::all,
                (offset, limit) -> sorted.offset(offset).limit(limit).all(),
                query::count);
    }

    /** As {@link #of(RecordQuery, Pageable)}, for a query of a typed class. */
    public static <V extends TypedRecord<V>> Page<V> of(ViewQuery<V, ?> query, Pageable pageable) {
        ViewQuery<V, ?> sorted =
                SortTerms.apply(query, SortTerms.checked(query.untyped().schema(), pageable.getSort()));
        return page(
                pageable,
                sorted::all,
                (offset, limit) -> sorted.offset(offset).limit(limit).all(),
                query::count);
    }

    private static <T> Page<T> page(
            Pageable pageable, Supplier<List<T>> all, BiFunction<Integer, Integer, List<T>> part, LongSupplier count) {
        if (pageable.isUnpaged()) {
            return new PageImpl<>(all.get());
        }
        // No query can skip further, and no table is read that far by offset.
        int offset = (int) Math.min(pageable.getOffset(), Integer.MAX_VALUE);
        return PageableExecutionUtils.getPage(part.apply(offset, pageable.getPageSize()), pageable, count);
    }
}
