package dev.rubric.spring.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.TypedRecord;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.ResolvableType;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Fills an interface of getters, a Java record or a class with one constructor, each part by its name. */
record ProjectionMapper(ProjectionFactory proxies) {
    /** Reads one part of a projection from what the query gave. */
    private interface PartReader {
        @Nullable
        Object read(Object source);
    }

    Function<Object, Object> ofView(Class<?> view, Class<?> target) {
        return ofView(view, target, Set.of());
    }

    private Function<Object, Object> ofView(Class<?> view, Class<?> target, Set<Class<?>> enclosing) {
        if (target.isAssignableFrom(view)) {
            return source -> source;
        } else if (!isProjection(target)) {
            throw new IllegalArgumentException(
                    "A " + view.getSimpleName() + " cannot be returned as " + target.getSimpleName()
                            + ". Return it or a projection of it: alone, or in an Optional, List, Set, Stream, Page, Slice or Window");
        }
        Assert.isTrue(
                !enclosing.contains(target), () -> "The projection " + target.getSimpleName() + " contains itself");
        Set<Class<?>> path = new HashSet<>(enclosing);
        path.add(target);
        Map<String, Method> getters = gettersOf(view);
        return assemble(target, getters.keySet(), (name, type) -> {
            Method getter = requireNonNull(getters.get(name));
            UnaryOperator<@Nullable Object> convert =
                    conversion(ResolvableType.forMethodReturnType(getter), type, path);
            return source -> convert.apply(ReflectionUtils.invokeMethod(getter, source));
        });
    }

    /** For the rows of a select, which are maps by alias. */
    Function<Object, Object> ofColumns(List<String> columns, Class<?> target) {
        return assemble(target, columns, (name, type) -> row -> JavaValues.shown(((Map<?, ?>) row).get(name), type));
    }

    static boolean isProjection(Class<?> type) {
        return !type.isEnum()
                && !type.isArray()
                && !type.isPrimitive()
                && !TypedRecord.class.isAssignableFrom(type)
                && !Iterable.class.isAssignableFrom(type)
                && !type.getName().startsWith("java.");
    }

    private static Map<String, Method> gettersOf(Class<?> view) {
        Map<String, Method> getters = new LinkedHashMap<>();
        Arrays.stream(view.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !Modifier.isStatic(method.getModifiers()))
                .filter(method -> method.getParameterCount() == 0)
                .sorted(Comparator.comparing(Method::getName))
                .forEach(method -> getters.put(method.getName(), method));
        return getters;
    }

    private UnaryOperator<@Nullable Object> conversion(
            ResolvableType from, ResolvableType to, Set<Class<?>> enclosing) {
        Class<?> source = ClassUtils.resolvePrimitiveIfNecessary(from.toClass());
        Class<?> target = ClassUtils.resolvePrimitiveIfNecessary(to.toClass());
        if (source.equals(List.class) && Iterable.class.isAssignableFrom(target) && target.isAssignableFrom(source)) {
            UnaryOperator<@Nullable Object> item = conversion(from.getGeneric(0), to.getGeneric(0), enclosing);
            return list ->
                    list == null ? null : ((List<?>) list).stream().map(item).toList();
        } else if (target.isAssignableFrom(source) || (JavaValues.isNumber(source) && JavaValues.isNumber(target))) {
            return value -> JavaValues.shown(value, to.toClass());
        } else if (TypedRecord.class.isAssignableFrom(source) && isProjection(target)) {
            Function<Object, Object> nested = ofView(source, target, enclosing);
            return value -> value == null ? null : nested.apply(value);
        }
        throw new IllegalArgumentException("it is " + source.getSimpleName() + ", not " + target.getSimpleName());
    }

    private Function<Object, Object> assemble(
            Class<?> target, Collection<String> available, BiFunction<String, ResolvableType, PartReader> readers) {
        Map<String, PartReader> parts = new LinkedHashMap<>();
        partsOf(target).forEach((name, type) -> {
            String place = "The projection " + target.getSimpleName() + " cannot have `" + name + "`: ";
            Assert.isTrue(available.contains(name), () -> place + "the query gives " + String.join(", ", available));
            try {
                parts.put(name, readers.apply(name, type));
            } catch (IllegalArgumentException misfit) {
                throw new IllegalArgumentException(place + misfit.getMessage(), misfit);
            }
        });
        Constructor<?> constructor = target.isInterface() ? null : BeanUtils.getResolvableConstructor(target);
        return source -> {
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            parts.forEach((name, part) -> values.put(name, part.read(source)));
            return constructor == null
                    ? proxies.createProjection(target, values)
                    : BeanUtils.instantiateClass(constructor, values.values().toArray());
        };
    }

    private static Map<String, ResolvableType> partsOf(Class<?> target) {
        Map<String, ResolvableType> parts = new LinkedHashMap<>();
        if (target.isInterface()) {
            for (Method method : target.getMethods()) {
                if (Modifier.isAbstract(method.getModifiers())) {
                    PropertyDescriptor property = BeanUtils.findPropertyForMethod(method);
                    if (property == null || method.getParameterCount() > 0 || method.isAnnotationPresent(Value.class)) {
                        throw new IllegalArgumentException(
                                target.getSimpleName() + "." + method.getName()
                                        + " must be a getter such as getName(), with no @Value; compute a value in a default method");
                    }
                    parts.put(property.getName(), ResolvableType.forMethodReturnType(method, target));
                }
            }
        } else {
            Constructor<?> constructor = BeanUtils.getResolvableConstructor(target);
            @Nullable String[] names = BeanUtils.getParameterNames(constructor);
            for (int i = 0; i < names.length; i++) {
                parts.put(requireNonNull(names[i]), ResolvableType.forConstructorParameter(constructor, i));
            }
        }
        Assert.notEmpty(
                parts,
                () -> "The projection " + target.getSimpleName()
                        + " would be empty; make it a record, an interface of getters, or a class with one constructor");
        return parts;
    }
}
