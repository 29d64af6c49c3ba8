package dev.rubric.jpa;

import static java.util.Objects.requireNonNull;

import dev.rubric.ViewValue;
import java.util.Collection;
import java.util.List;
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
    private final String path;
    private final ViewValue<T> value;

    /** For generated code. */
    public ViewField(ViewValue<T> value) {
        this(value.field(), value);
    }

    private ViewField(String path, ViewValue<T> value) {
        this.path = path;
        this.value = value;
    }

    /** The field's declared name, or the path to a nested one. */
    public final String name() {
        return path;
    }

    /** A field of this one's nested value, as in {@code Customer.HOME.then(Address.CITY)}. */
    public final <U> ViewField<V, U> then(ViewField<? extends T, U> inner) {
        return new ViewField<>(pathTo(inner), inner.value);
    }

    public final Text<V> then(Text<? extends T> inner) {
        return new Text<>(pathTo(inner), inner.value());
    }

    public final <E> Items<V, E> then(Items<? extends T, E> inner) {
        return new Items<>(pathTo(inner), inner.value());
    }

    private String pathTo(ViewField<?, ?> inner) {
        return path + "." + inner.path;
    }

    final ViewValue<T> value() {
        return value;
    }

    final @Nullable T from(@Nullable Object held) {
        return value.from(held);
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

        private Text(String path, ViewValue<String> value) {
            super(path, value);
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

    /**
     * A field that holds a list.
     *
     * @param <V> the view
     * @param <E> the type of its items
     */
    public static final class Items<V, E extends @Nullable Object> extends ViewField<V, List<E>> {

        /** For generated code. */
        public Items(ViewValue<List<E>> value) {
            super(value);
        }

        private Items(String path, ViewValue<List<E>> value) {
            super(path, value);
        }

        /** It has this item. Of a nested one, such as a builder's draft, only the fields that were given count. */
        public ViewFilter<V> contains(E item) {
            List<?> written = (List<?>) requireNonNull(value().write(List.of(requireNonNull(item, "item"))));
            return new ViewFilter<>(Filter.contains(name(), written.get(0)));
        }
    }
}
