package dev.rubric.spring.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/** Converts between the values in a method's signature and those that records hold. */
final class JavaValues {
    private static final Map<Class<?>, Function<BigDecimal, Object>> NUMBERS = Map.of(
            Long.class, BigDecimal::longValueExact,
            Integer.class, BigDecimal::intValueExact,
            Short.class, BigDecimal::shortValueExact,
            BigInteger.class, BigDecimal::toBigIntegerExact,
            Double.class, BigDecimal::doubleValue,
            Float.class, BigDecimal::floatValue,
            BigDecimal.class, number -> number);

    private JavaValues() {}

    /** With generated enums and typed classes unwrapped, also inside a collection or an array. */
    static Object stored(Object value) {
        if (value instanceof TypedRecord<?> view) {
            return view.record();
        } else if (value instanceof Enum<?> constant) {
            Method stored = ClassUtils.getMethodIfAvailable(constant.getDeclaringClass(), "value");
            if (stored == null) {
                return constant;
            }
            ReflectionUtils.makeAccessible(stored);
            return requireNonNull(ReflectionUtils.invokeMethod(stored, constant));
        } else if (value instanceof Collection<?> || (ObjectUtils.isArray(value) && !(value instanceof byte[]))) {
            return itemsOf(value).stream()
                    .map(item -> item == null ? null : stored(item))
                    .toList();
        }
        return value;
    }

    /** The items of an {@code Iterable} or an array, which may include null. */
    static List<?> itemsOf(Object many) {
        if (many instanceof Iterable<?> iterable) {
            List<@Nullable Object> items = new ArrayList<>();
            iterable.forEach(items::add);
            return items;
        }
        return Arrays.asList(ObjectUtils.toObjectArray(many));
    }

    static boolean standsFor(Object constant, Object value) {
        Object own = stored(constant);
        return (own instanceof BigDecimal left && value instanceof BigDecimal right)
                ? left.compareTo(right) == 0
                : own.equals(value);
    }

    static boolean isNumber(Class<?> type) {
        return NUMBERS.containsKey(type);
    }

    /** As the type that a method declares, and so are the items of a list. */
    static @Nullable Object shown(@Nullable Object value, ResolvableType declared) {
        if (value instanceof List<?> items
                && declared.hasGenerics()
                && declared.toClass().isAssignableFrom(List.class)) {
            return items.stream()
                    .map(item -> shown(item, declared.getGeneric(0)))
                    .toList();
        }
        return shown(value, declared.toClass());
    }

    /** A result as the type that a method declares. A number that an integer type cannot hold is not rounded, but throws. */
    static @Nullable Object shown(@Nullable Object value, Class<?> declared) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(declared);
        if (value == null && declared.isPrimitive()) {
            throw new EmptyResultDataAccessException(
                    "The result is null, which " + declared + " cannot hold; declare it as " + type.getSimpleName(), 1);
        } else if (value == null || type.isInstance(value)) {
            return value;
        }
        Function<BigDecimal, Object> number = NUMBERS.get(type);
        Method wrapper = ClassUtils.getStaticMethod(type, "of", SchemaRecord.class);
        if (number != null && value instanceof Number) {
            try {
                return number.apply(new BigDecimal(value.toString()));
            } catch (ArithmeticException inexact) {
                throw new IllegalArgumentException("A result does not fit the type " + type.getSimpleName(), inexact);
            }
        } else if (wrapper != null && value instanceof SchemaRecord) {
            return ReflectionUtils.invokeMethod(wrapper, null, value);
        }
        Stream<?> constants = type.isEnum() ? Arrays.stream(type.getEnumConstants()) : Stream.empty();
        return constants
                .filter(constant -> standsFor(constant, value))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The query gives the type "
                        + value.getClass().getSimpleName() + ", but the method declares " + type.getSimpleName()));
    }
}
