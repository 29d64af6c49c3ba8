package dev.rubric;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How one field's value passes between a record and its {@link TypedRecord} view. Generated code makes these; it
 * converts types and checks no rule.
 *
 * @param <T> the type that the view shows
 */
public final class ViewValue<T> {
    private final String field;
    private final Function<Object, T> reader;
    private final Function<T, Object> writer;

    private ViewValue(String field, Function<Object, T> reader, Function<T, Object> writer) {
        this.field = field;
        this.reader = reader;
        this.writer = writer;
    }

    /** A value that the view shows as the record holds it. */
    public static <T> ViewValue<T> of(String field, Class<T> type) {
        return new ViewValue<>(field, type::cast, value -> value);
    }

    /** A Java enum, whose constants each stand for a value. */
    public static <E extends Enum<E>> ViewValue<E> ofEnum(String field, Class<E> type, Function<E, Object> value) {
        Map<Object, E> constants = new HashMap<>();
        EnumSet.allOf(type).forEach(constant -> constants.putIfAbsent(comparable(value.apply(constant)), constant));
        return new ViewValue<>(
                field,
                held -> Optional.ofNullable(constants.get(comparable(held))).orElseThrow(ClassCastException::new),
                value);
    }

    private static Object comparable(Object value) {
        return value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
    }

    /** A nested record, shown through its own view. */
    public static <V> ViewValue<V> ofNested(
            String field, Function<SchemaRecord, V> view, Function<V, SchemaRecord> record) {
        return new ViewValue<>(field, held -> view.apply((SchemaRecord) held), record::apply);
    }

    /** An immutable list of such values. A null item stays null. */
    public ViewValue<List<T>> list() {
        return new ViewValue<>(
                field,
                held -> ((List<?>) held)
                        .stream()
                                .map(item -> item == null ? null : reader.apply(item))
                                .toList(),
                items -> items.stream().map(this::write).toList());
    }

    public String field() {
        return field;
    }

    /**
     * The field's value, or null if the record has none.
     *
     * @throws IllegalStateException if the record holds input that could not be cast
     */
    public @Nullable T read(SchemaRecord record) {
        Object held = record.get(field);
        try {
            return held == null ? null : reader.apply(held);
        } catch (ClassCastException uncast) {
            throw new IllegalStateException(
                    record.schema().name() + "." + field
                            + " holds a value that is not of its type; check record().isValid() first",
                    uncast);
        }
    }

    /**
     * The value of a required field.
     *
     * @throws IllegalStateException if it is missing, as it may be in a partial or an invalid record
     */
    public T require(SchemaRecord record) {
        T value = read(record);
        if (value == null) {
            throw new IllegalStateException(record.schema().name() + "." + field
                    + " has no value, since this record is partial or invalid; check record().isValid() first");
        }
        return value;
    }

    /** A value that a query gave for this field, as the view shows it. */
    public @Nullable T from(@Nullable Object held) {
        return held == null ? null : reader.apply(held);
    }

    /** The value as a record takes it. */
    public @Nullable Object write(@Nullable T value) {
        return value == null ? null : writer.apply(value);
    }
}
