package dev.rubric.spring.data;

import jakarta.persistence.LockModeType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.ParameterAccessor;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.util.Streamable;
import org.springframework.util.ClassUtils;

/** A query method's signature: what it returns, and which of its parameters are values. */
final class RepositoryMethod extends QueryMethod {
    /** What holds the results. */
    enum Shape {
        ONE,
        MANY,
        STREAM,
        PAGE,
        SLICE,
        WINDOW
    }

    private final Method method;
    private final RepositoryMetadata repository;
    private final Shape shape;
    private final ResolvableType element;

    RepositoryMethod(Method method, RepositoryMetadata repository, ProjectionFactory projections) {
        super(method, repository, projections, DefaultParameters::new);
        this.method = method;
        this.repository = repository;
        ResolvableType returned = ResolvableType.forMethodReturnType(method, repository.getRepositoryInterface());
        this.shape = shapeOf(returned.toClass());
        this.element =
                shape == Shape.ONE && !returned.toClass().equals(Optional.class) ? returned : returned.getGeneric(0);
    }

    private static Shape shapeOf(Class<?> type) {
        if (type.equals(Page.class)) {
            return Shape.PAGE;
        } else if (type.equals(Slice.class)) {
            return Shape.SLICE;
        } else if (type.equals(Window.class)) {
            return Shape.WINDOW;
        } else if (type.equals(Stream.class)) {
            return Shape.STREAM;
        }
        return Set.of(List.class, Set.class, Collection.class, Iterable.class, Streamable.class)
                        .contains(type)
                ? Shape.MANY
                : Shape.ONE;
    }

    Method declaration() {
        return method;
    }

    Class<?> domainType() {
        return repository.getDomainType();
    }

    Shape shape() {
        return shape;
    }

    /** The class of one result, boxed. */
    Class<?> element() {
        return ClassUtils.resolvePrimitiveIfNecessary(element.toClass());
    }

    ResolvableType elementType() {
        return element;
    }

    boolean returnsCount() {
        return returnsJust(Long.class) || returnsJust(Integer.class);
    }

    boolean returnsJust(Class<?> boxed) {
        return ClassUtils.resolvePrimitiveIfNecessary(method.getReturnType()).equals(boxed);
    }

    /** The types of the parameters that are values, in order. */
    List<ResolvableType> valueTypes() {
        List<ResolvableType> types = new ArrayList<>();
        for (Parameter parameter : getParameters().getBindableParameters()) {
            ResolvableType type = ResolvableType.forMethodParameter(
                    method, parameter.getIndex(), repository.getRepositoryInterface());
            types.add(type.toClass().equals(Optional.class) ? type.getGeneric(0) : type);
        }
        return types;
    }

    /** Whether it has a {@code Sort}, {@code Limit}, {@code Pageable}, {@code ScrollPosition} or {@code Class}. */
    boolean hasSpecialParameter() {
        return valueTypes().size() < method.getParameterCount();
    }

    List<String> includes() {
        Includes includes = AnnotatedElementUtils.findMergedAnnotation(method, Includes.class);
        return includes == null ? List.of() : List.of(includes.value());
    }

    @Nullable
    String jpql() {
        return MethodAnnotations.jpqlOf(method);
    }

    /** For a method that reads no records, where these would have no effect. */
    void requirePlain(String what) {
        if (hasSpecialParameter() || !includes().isEmpty() || MethodAnnotations.lockOf(method) != LockModeType.NONE) {
            throw new IllegalArgumentException(
                    what + " takes no Sort, Limit, Pageable, ScrollPosition, Class, @Includes or @Lock");
        }
    }

    MethodCall call(@Nullable Object[] arguments) {
        return new MethodCall(new ParametersParameterAccessor(getParameters(), arguments));
    }

    /** The arguments of one call. */
    record MethodCall(ParameterAccessor special) {
        List<@Nullable Object> values() {
            List<@Nullable Object> values = new ArrayList<>();
            special.iterator().forEachRemaining(values::add);
            return values;
        }
    }
}
