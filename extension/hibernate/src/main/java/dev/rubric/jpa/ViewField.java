package dev.rubric.jpa;

import static java.util.Objects.requireNonNull;

import dev.rubric.ViewValue;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * A field of a generated view, as a constant that makes filters and sorts the compiler can check.
 *
 * <pre>{@code
 * customers.where(Customer.EMAIL.eq("ada@example.com")).orderBy(Customer.NAME.asc()).all();
 * }</pre>
 *
 * Each test means what the {@link Filter} of its name does.
 *
 * @param <V> the view
 * @param <T> the field's type
 */
public sealed class ViewField<V, T> {
    private final ViewValue<T> value;

    /** For generated code. */
    public ViewField(ViewValue<T> value) {
        this.value = value;
    }

    /** The field's declared name. */
    public final String name() {
        return value.field();
    }

    /** Equality; with null, {@link #isNull}. */
    public final ViewFilter<V> eq(@Nullable T other) {
        return new ViewFilter<>(Filter.eq(name(), value.write(other)));
    }

    /** As in SQL, a row whose field is null does not match; with null, {@link #isNotNull}. */
    public final ViewFilter<V> ne(@Nullable T other) {
        return eq(other).not();
    }

    /** Any of the values, however many. A null among them matches a null field. */
    public final ViewFilter<V> in(Collection<? extends @Nullable T> values) {
        return new ViewFilter<>(
                Filter.in(name(), values.stream().map(value::write).toList()));
    }

    public final ViewFilter<V> isNull() {
        return new ViewFilter<>(Filter.isNull(name()));
    }

    public final ViewFilter<V> isNotNull() {
        return isNull().not();
    }

    public final ViewFilter<V> lt(T bound) {
        return new ViewFilter<>(Filter.lt(name(), written(bound)));
    }

    public final ViewFilter<V> lte(T bound) {
        return new ViewFilter<>(Filter.lte(name(), written(bound)));
    }

    public final ViewFilter<V> gt(T bound) {
        return new ViewFilter<>(Filter.gt(name(), written(bound)));
    }

    public final ViewFilter<V> gte(T bound) {
        return new ViewFilter<>(Filter.gte(name(), written(bound)));
    }

    /** Both ends are included. */
    public final ViewFilter<V> between(T low, T high) {
        return new ViewFilter<>(Filter.between(name(), written(low), written(high)));
    }

    public final Order<V> asc() {
        return new Order<>(name() + " asc");
    }

    public final Order<V> desc() {
        return new Order<>(name() + " desc");
    }

    private Object written(T bound) {
        return requireNonNull(value.write(bound), "Nothing compares with null; use isNull()");
    }

    @Override
    public final String toString() {
        return name();
    }

    /**
     * A sort term.
     *
     * @param <V> the view that it sorts
     * @param term as {@link RecordQuery#orderBy} takes it
     */
    @SuppressWarnings("UnusedTypeParameter")
    public record Order<V>(String term) {}

    /**
     * A field that holds text.
     *
     * @param <V> the view
     */
    public static final class Text<V> extends ViewField<V, String> {
        /** For generated code. */
        public Text(ViewValue<String> value) {
            super(value);
        }

        /** The text is taken literally: {@code %} and {@code _} are no wildcards. */
        public ViewFilter<V> contains(String text) {
            return new ViewFilter<>(Filter.contains(name(), text));
        }

        public ViewFilter<V> containsIgnoreCase(String text) {
            return new ViewFilter<>(Filter.containsIgnoreCase(name(), text));
        }

        public ViewFilter<V> startsWith(String text) {
            return new ViewFilter<>(Filter.startsWith(name(), text));
        }

        public ViewFilter<V> endsWith(String text) {
            return new ViewFilter<>(Filter.endsWith(name(), text));
        }

        /** SQL's {@code LIKE}, with a backslash to escape a wildcard. */
        public ViewFilter<V> like(String pattern) {
            return new ViewFilter<>(Filter.like(name(), pattern));
        }
    }
}
