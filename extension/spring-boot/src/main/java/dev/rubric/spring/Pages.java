package dev.rubric.spring;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.jpa.RecordQuery;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.support.PageableExecutionUtils;

/**
 * Spring Data's paging for record queries.
 *
 * <pre>{@code
 * Page<SchemaRecord> page = Pages.of(customers.where("tier", "gold"), pageable);
 * Page<Customer> typed = Pages.of(typedQuery.untyped(), pageable).map(Customer::of);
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
        RecordQuery sorted = query;
        for (Sort.Order order : pageable.getSort()) {
            sorted = sort(sorted, order);
        }
        if (pageable.isUnpaged()) {
            return new PageImpl<>(sorted.all());
        }
        // No query can skip further, and no table is read that far by offset.
        int offset = (int) Math.min(pageable.getOffset(), Integer.MAX_VALUE);
        return PageableExecutionUtils.getPage(
                sorted.offset(offset).limit(pageable.getPageSize()).all(), pageable, query::count);
    }

    private static RecordQuery sort(RecordQuery query, Sort.Order order) {
        if (order.isIgnoreCase()) {
            throw refusal(query, "Sort cannot ignore case");
        } else if (!isSortable(query.schema().descriptor(), order.getProperty())) {
            throw refusal(query, "Sort must name a field of " + query.schema().name());
        }
        String nulls = switch (order.getNullHandling()) {
            case NATIVE -> "";
            case NULLS_FIRST -> " nulls first";
            case NULLS_LAST -> " nulls last";
        };
        return query.orderBy(order.getProperty() + (order.isAscending() ? " asc" : " desc") + nulls);
    }

    /** A hidden field is not, since the order would give its values away. */
    private static boolean isSortable(SchemaDescriptor root, String path) {
        SchemaDescriptor schema = root;
        String[] steps = path.split("\\.", 8);
        for (int i = 0; i < steps.length - 1; i++) {
            Optional<RelationDescriptor> relation = schema.findRelation(steps[i]);
            if (relation.isEmpty() || relation.get().kind() == RelationDescriptor.Kind.HAS_MANY) {
                return false;
            }
            schema = relation.get().target();
        }
        return schema.findField(steps[steps.length - 1])
                .filter(field -> !field.isHidden() && !field.baseType().isJson())
                .isPresent();
    }

    private static InvalidRecordException refusal(RecordQuery query, String message) {
        Schema schema = query.schema();
        return new InvalidRecordException(
                schema.name(), List.of(SchemaAccess.error(schema, "sort", ErrorCodes.ENUM, message)));
    }
}
