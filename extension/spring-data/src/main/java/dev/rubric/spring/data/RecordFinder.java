package dev.rubric.spring.data;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.spring.internal.paging.SortTerms;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.support.PageableExecutionUtils;
import org.springframework.util.Assert;

/** Reads the records of a query method, with the sort and the paging of each call, in the shape that it returns. */
final class RecordFinder {
    private final RepositoryMethod method;
    private final TypedTable table;
    private final RowChoice choice;
    private final ProjectionMapper projections;
    private final RecordQuery base;
    private final Class<?> element;
    private final Map<Class<?>, Function<SchemaRecord, Object>> views = new ConcurrentHashMap<>();

    RecordFinder(RepositoryMethod method, TypedTable table, RowChoice choice, ProjectionMapper projections) {
        this(method, table, choice, projections, method.element());
    }

    RecordFinder(
            RepositoryMethod method,
            TypedTable table,
            RowChoice choice,
            ProjectionMapper projections,
            Class<?> element) {
        this.method = method;
        this.table = table;
        this.choice = choice;
        this.projections = projections;
        this.element = element;
        LockModeType lock = MethodAnnotations.lockOf(method.declaration());
        RecordQuery included =
                table.store().untyped().includes(method.includes().toArray(String[]::new));
        this.base = lock == LockModeType.NONE ? included : included.lock(lock);
        // These two throw now what the first call would.
        SortTerms.apply(base, choice.order());
        if (!method.getParameters().hasDynamicProjection()) {
            view(element);
        }
        Parameters<?, ?> parameters = method.getParameters();
        Assert.isTrue(
                method.shape() != RepositoryMethod.Shape.SLICE || parameters.hasPageableParameter(),
                "A Slice needs a Pageable parameter");
        Assert.isTrue(
                !parameters.hasScrollPositionParameter() || !parameters.hasPageableParameter(),
                "A method takes a ScrollPosition or a Pageable, not both");
    }

    @Nullable
    Object read(RepositoryMethod.MethodCall call) {
        return switch (method.shape()) {
            case ONE -> shown(call, single(call));
            case MANY -> shown(call, rows(call));
            case STREAM -> paged(sorted(call), call, 0).stream().map(view(call));
            case PAGE -> page(call).map(view(call));
            case SLICE -> slice(call).map(view(call));
            case WINDOW -> window(call).map(view(call));
        };
    }

    /** The rows that match, in no order. */
    RecordQuery query(RepositoryMethod.MethodCall call) {
        return base.where(choice.filter().apply(call.values()));
    }

    List<SchemaRecord> rows(RepositoryMethod.MethodCall call) {
        return paged(sorted(call), call, 0).all();
    }

    /** No row or one. */
    List<SchemaRecord> single(RepositoryMethod.MethodCall call) {
        List<SchemaRecord> rows = sorted(call).limit(Math.min(2, top(call))).all();
        if (rows.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    method.getName() + " returns one " + table.schema().name() + ", but several match", 1);
        }
        return rows;
    }

    /** A list or a single result, which Spring Data turns into a Set, an Optional or whatever the method returns. */
    @Nullable
    Object shown(RepositoryMethod.MethodCall call, List<SchemaRecord> rows) {
        List<Object> results = rows.stream().map(view(call)).collect(Collectors.toCollection(ArrayList::new));
        if (method.shape() == RepositoryMethod.Shape.MANY) {
            return results;
        }
        return results.isEmpty() ? null : results.get(0);
    }

    private Page<SchemaRecord> page(RepositoryMethod.MethodCall call) {
        return PageableExecutionUtils.getPage(rows(call), pageable(call), () -> {
            long total = query(call).count();
            return choice.top() == RowChoice.ALL ? total : Math.min(total, choice.top());
        });
    }

    private Slice<SchemaRecord> slice(RepositoryMethod.MethodCall call) {
        Pageable pageable = pageable(call);
        List<SchemaRecord> rows = paged(sorted(call), call, 1).all();
        boolean more = pageable.isPaged() && rows.size() > pageable.getPageSize();
        return new SliceImpl<>(more ? rows.subList(0, pageable.getPageSize()) : rows, pageable, more);
    }

    private Window<SchemaRecord> window(RepositoryMethod.MethodCall call) {
        Pageable pageable = pageable(call);
        if (method.getParameters().hasPageableParameter()) {
            int size = pageable.isPaged() ? Math.min(top(call), pageable.getPageSize()) : top(call);
            return new RowWindows(query(call), order(call), size).from(pageable.isPaged() ? pageable.getOffset() : 0);
        }
        ScrollPosition position = call.special().getScrollPosition();
        Assert.notNull(position, "The position must not be null; start with ScrollPosition.keyset() or offset()");
        return new RowWindows(query(call), order(call), top(call)).after(position);
    }

    /** A page is taken from within the top rows. It may read a few rows further, to see whether there are more. */
    private RecordQuery paged(RecordQuery query, RepositoryMethod.MethodCall call, int further) {
        Pageable pageable = pageable(call);
        int top = top(call);
        if (pageable.isUnpaged()) {
            return top == RowChoice.ALL ? query : query.limit(top);
        }
        int offset = (int) Math.min(pageable.getOffset(), top);
        return query.offset(offset).limit((int) Math.min((long) pageable.getPageSize() + further, top - offset));
    }

    private Pageable pageable(RepositoryMethod.MethodCall call) {
        return method.getParameters().hasPageableParameter() ? call.special().getPageable() : Pageable.unpaged();
    }

    private int top(RepositoryMethod.MethodCall call) {
        Limit limit =
                method.getParameters().hasLimitParameter() ? call.special().getLimit() : Limit.unlimited();
        return limit.isLimited() ? Math.min(limit.max(), choice.top()) : choice.top();
    }

    private RecordQuery sorted(RepositoryMethod.MethodCall call) {
        return SortTerms.apply(query(call), order(call));
    }

    private List<Sort.Order> order(RepositoryMethod.MethodCall call) {
        List<Sort.Order> order = new ArrayList<>(choice.order());
        order.addAll(SortTerms.checked(base.schema(), call.special().getSort()));
        return order;
    }

    private Function<SchemaRecord, Object> view(RepositoryMethod.MethodCall call) {
        if (!method.getParameters().hasDynamicProjection()) {
            return view(element);
        }
        Class<?> asked = call.special().findDynamicProjection();
        Assert.notNull(asked, "The class of the projection must not be null");
        return view(asked);
    }

    private Function<SchemaRecord, Object> view(Class<?> target) {
        return views.computeIfAbsent(
                target, type -> projections.ofView(table.type(), type).compose(table::view));
    }
}
