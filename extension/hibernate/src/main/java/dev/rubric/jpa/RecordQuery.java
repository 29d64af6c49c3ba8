package dev.rubric.jpa;

import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import jakarta.persistence.LockModeType;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable query on one schema. Each step returns a new query, so a query can be kept and built on.
 *
 * <pre>{@code
 * customers.where("tier", "gold").includes("orders.lines").orderBy("name").limit(20).all();
 * }</pre>
 *
 * Values are cast to their field's type and bound. An unknown field, relation or scope is an {@link
 * IllegalArgumentException}. Rows come in the order asked for, and then in that of their key.
 */
public interface RecordQuery {
    Schema schema();

    /** As {@link Filter#eq}, or {@link Filter#in} for a collection. */
    RecordQuery where(String path, @Nullable Object value);

    /** As {@link #where(String, Object)} for each entry. */
    RecordQuery where(Map<String, ?> values);

    RecordQuery where(Filter filter);

    /** Applies a {@code @scope}, or a {@link Scope} with its arguments. */
    RecordQuery scope(String name, Object... arguments);

    /** Leaves out the {@code @defaultScope}. */
    RecordQuery unscoped();

    RecordQuery withDeleted();

    RecordQuery onlyDeleted();

    /**
     * Adds sort terms, such as {@code "name"}, {@code "total desc"}, {@code "-total"}, {@code "shipsOn nulls first"} or
     * {@code "customer.name"}. A text sorts without regard to case as {@code "lower(name)"}.
     */
    RecordQuery orderBy(String... terms);

    RecordQuery limit(int rows);

    RecordQuery offset(int rows);

    /** Keyset paging: the rows that sort after this one, which must hold the sorted fields and the key. */
    RecordQuery after(Map<String, ?> last);

    /** Loads relations, such as {@code "orders.lines"}, with one query for each relation on each level. */
    RecordQuery includes(String... paths);

    /**
     * Loads those targets of the path's last relation that a query selects, still with one statement. Its order, limit
     * and offset hold for each parent.
     *
     * <pre>{@code
     * customers.includes("orders", orders -> orders.orderBy("-placedAt").limit(3).includes("lines")).all();
     * }</pre>
     */
    default RecordQuery includes(String path, UnaryOperator<RecordQuery> query) {
        throw new UnsupportedOperationException("Use a query that a store gives");
    }

    /** Reads only these fields, as partial records. */
    RecordQuery select(String... fields);

    /** Locks the rows read until the open transaction ends, with one of the pessimistic modes. */
    RecordQuery lock(LockModeType mode);

    /** Locks the rows read for writing, and passes over those that others have locked. */
    RecordQuery skipLocked();

    RecordTable all();

    Optional<SchemaRecord> first();

    /** The row of this key: its value, a list of a composite key's values, or a map that holds the key's fields. */
    Optional<SchemaRecord> find(Object key);

    /** The rows of any number of keys, in the query's order. A key with no row is passed over. */
    RecordTable findMany(Collection<?> keys);

    /** How many rows match, whatever the limit and offset. */
    long count();

    boolean exists();

    /**
     * The sum of a number field over the rows that match, in the field's own type. It is empty if no row has a value.
     *
     * @throws ArithmeticException if the sum of an {@code int} does not fit one
     * @throws IllegalStateException if the query has a limit, an offset or a lock
     */
    default Optional<Number> sum(String path) {
        throw new UnsupportedOperationException("sum");
    }

    /** As {@link #sum}. The average of a {@code float} is a {@code Double}, and any other a {@code BigDecimal}. */
    default Optional<Number> avg(String path) {
        throw new UnsupportedOperationException("avg");
    }

    /** As {@link #sum}, for the least of a field's numbers, dates, times or texts. */
    default Optional<Object> min(String path) {
        throw new UnsupportedOperationException("min");
    }

    default Optional<Object> max(String path) {
        throw new UnsupportedOperationException("max");
    }

    /** The rows that match, in a group for each value of these fields or paths. */
    default RecordGroups groupBy(String... paths) {
        throw new UnsupportedOperationException("groupBy");
    }

    /** The rows in constant memory. Close the stream, since it holds a cursor. */
    Stream<SchemaRecord> stream();

    /** Sets fields on every live row that matches, in one statement and with no hooks. Returns how many. */
    long updateAll(Map<String, ?> changes);

    /**
     * Adds an amount, which may be negative, to the stored value of a field on every live row that matches, atomically
     * and with no hooks. A null counts as zero. If any sum breaks a rule, no row changes. Returns how many did.
     */
    default long increment(String field, Number amount) {
        return increment(Map.of(field, amount));
    }

    /** As {@link #increment(String, Number)}, for several fields at once. */
    default long increment(Map<String, ? extends Number> amounts) {
        throw new UnsupportedOperationException("increment");
    }

    /** Deletes every live row that matches, softly where the schema says so, with no hooks. Returns how many. */
    long deleteAll();

    /** Removes every row that matches for good; with {@link #onlyDeleted}, it empties the bin. */
    long hardDeleteAll();
}
