package dev.rubric.jpa.internal.observe;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordGroups;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.WriteResult;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands before a store, a query or its groups, and observes each call that may reach the database. What the target then
 * asks of itself does not pass through here, so one call is one observation.
 */
final class StoreProxy implements InvocationHandler {
    /** These run no statement. A stream's cursor observes itself, since it alone knows when it is done. */
    private static final Set<String> UNOBSERVED = Set.of("schema", "wasInserted", "stream");

    /** What these return is no number of rows read or written. */
    private static final Set<String> FIGURES = Set.of("count", "exists", "sum", "avg", "min", "max", "dryRun");

    private static final Object[] NO_ARGUMENTS = {};

    private final StoreCalls calls;
    private final String schema;
    private final Object target;

    StoreProxy(StoreCalls calls, String schema, Object target) {
        this.calls = calls;
        this.schema = schema;
        this.target = target;
    }

    <T> T as(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given) {
        @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
        Class<?> type = method.getReturnType();
        if (type == RecordQuery.class || type == RecordGroups.class) {
            Arrays.setAll(
                    arguments, i -> arguments[i] instanceof UnaryOperator<?> query ? bridged(query) : arguments[i]);
            return new StoreProxy(calls, schema, requireNonNull(delegate(method, arguments))).as(type);
        } else if (method.getDeclaringClass() == Object.class) {
            Arrays.setAll(arguments, i -> behind(arguments[i]));
            return delegate(method, arguments);
        } else if (UNOBSERVED.contains(method.getName())) {
            return delegate(method, arguments);
        }
        String operation = operation(method, arguments);
        try (ObservedCall call = calls.open(schema, operation)) {
            Arrays.setAll(
                    arguments,
                    i -> arguments[i] instanceof BulkOptions options ? countingRejects(options, call) : arguments[i]);
            Object result = call.<@Nullable Object>run(() -> delegate(method, arguments));
            if (!FIGURES.contains(operation)) {
                call.addRows(rowsIn(result));
            }
            return result;
        }
    }

    /** The function of {@code includes} may answer with a query that it took from an observed store. */
    @SuppressWarnings("unchecked") // No step of a query takes another kind of function.
    private UnaryOperator<RecordQuery> bridged(UnaryOperator<?> function) {
        return targets -> (RecordQuery) behind(((UnaryOperator<RecordQuery>) function)
                .apply(new StoreProxy(calls, targets.schema().name(), targets).as(RecordQuery.class)));
    }

    private static @Nullable Object behind(@Nullable Object value) {
        return value instanceof Proxy && Proxy.getInvocationHandler(value) instanceof StoreProxy proxy
                ? proxy.target
                : value;
    }

    private @Nullable Object delegate(Method method, @Nullable Object[] arguments) {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException wrapped) {
            throw StoreProxy.<RuntimeException>asItIs(requireNonNull(wrapped.getCause()));
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @SuppressWarnings("unchecked") // Erased, so it throws any kind.
    private static <E extends Throwable> RuntimeException asItIs(Throwable thrown) throws E {
        throw (E) thrown;
    }

    /** The method's name, but a write of many rows is not timed together with that of one. */
    private static String operation(Method method, @Nullable Object[] arguments) {
        String name = method.getName();
        Class<?> first = arguments.length == 0 ? void.class : method.getParameterTypes()[0];
        if (method.getDeclaringClass() == RecordGroups.class) {
            return "groupBy";
        } else if (first == Stream.class && arguments[1] instanceof BulkOptions options && options.isDryRun()) {
            return "dryRun";
        } else if ((first == Iterable.class || first == Stream.class) && !name.endsWith("Many")) {
            return name + "Many";
        }
        return name.equals("increment") && method.getDeclaringClass() == RecordQuery.class ? "incrementAll" : name;
    }

    private static BulkOptions countingRejects(BulkOptions options, ObservedCall call) {
        return options.rejects()
                .map(sink -> options.rejectsTo(reject -> {
                    call.addRefusals(reject.errors());
                    sink.accept(reject);
                }))
                .orElse(options);
    }

    private static long rowsIn(@Nullable Object result) {
        if (result instanceof SchemaRecord) {
            return 1;
        } else if (result instanceof Optional<?> record) {
            return record.isPresent() ? 1 : 0;
        } else if (result instanceof Collection<?> records) {
            return records.size();
        } else if (result instanceof Map<?, ?> groups) {
            return groups.size();
        } else if (result instanceof WriteResult counts) {
            return counts.affected();
        }
        return result instanceof Long rows ? rows : 0;
    }
}
