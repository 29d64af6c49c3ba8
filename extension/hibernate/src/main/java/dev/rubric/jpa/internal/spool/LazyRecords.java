package dev.rubric.jpa.internal.spool;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.value.Coercers;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.Values;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The records of a long list of maps, each made once, shortly before it is needed. Only the caller's thread makes
 * them, so {@link BatchFeed} has that done before another thread reads a batch.
 */
public final class LazyRecords extends AbstractList<ArrayRecord> {
    /** Reading one of these runs no code of the application's. */
    private static final Set<Class<?>> PLAIN_MAPS = Set.of(
            HashMap.class,
            LinkedHashMap.class,
            Map.of().getClass(),
            Map.of("", "").getClass());

    private final Thread caller = Thread.currentThread();
    private final @Nullable Object[] rows;
    private final @Nullable ArrayRecord[] records;
    private final Function<@Nullable Object, ArrayRecord> take;
    private int made;

    private LazyRecords(@Nullable Object[] rows, Function<@Nullable Object, ArrayRecord> take) {
        this.rows = rows;
        this.records = new ArrayRecord[rows.length];
        this.take = take;
    }

    /** The records are all made at once, unless the list is long and making them runs no code of the application's. */
    public static List<ArrayRecord> of(
            CompiledSchema schema, Collection<?> rows, Function<@Nullable Object, ArrayRecord> take) {
        @Nullable Object[] all = rows.toArray();
        boolean waits = all.length > 2 * BatchFeed.BATCH_ROWS && isPlain(schema);
        for (int i = 0; waits && i < all.length; i++) {
            Object row = all[i];
            waits = row != null && PLAIN_MAPS.contains(row.getClass());
        }
        return waits ? new LazyRecords(all, take) : Arrays.stream(all).map(take).toList();
    }

    private static boolean isPlain(CompiledSchema schema) {
        Settings settings = schema.schemas().settings();
        return schema.ownedRelations().isEmpty()
                && !schema.hooksInBulk()
                && !schema.hasBehaviour()
                && schema.compiledFields().stream()
                        .map(field -> field.model().value())
                        .allMatch(value -> settings.applicationType(value) == null
                                && value.coercers().stream()
                                        .allMatch(name -> Objects.equals(
                                                settings.coercers().get(name), Coercers.BUILT_IN.get(name))));
    }

    @Override
    public ArrayRecord get(int index) {
        if (records[index] == null) {
            makeUpTo(index + 1);
        }
        return requireNonNull(records[index]);
    }

    @Override
    public int size() {
        return rows.length;
    }

    void makeUpTo(int end) {
        if (!caller.equals(Thread.currentThread())) {
            throw new IllegalStateException("Only the caller's thread may read the caller's rows");
        }
        for (; made < Math.min(end, rows.length); made++) {
            records[made] = take.apply(rows[made]);
        }
    }

    /** While a COPY holds the connection. It stops at a value that might need that too, as a lazy collection does. */
    void makeDuringCopy(int end) {
        while (made < Math.min(end, rows.length) && rows[made] instanceof Map<?, ?> row && hasOnlyScalars(row)) {
            makeUpTo(made + 1);
        }
    }

    private static boolean hasOnlyScalars(Map<?, ?> row) {
        // Unlike values(), this leaves no view object behind in the map.
        boolean[] plain = {true};
        row.forEach(
                (key, value) -> plain[0] &= value == null || Values.isPlainScalar(value) || value instanceof Integer);
        return plain[0];
    }
}
