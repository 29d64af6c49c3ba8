package dev.rubric.spring.internal.web;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/** The application's {@code @ExceptionHandler} methods. */
public final class OwnHandlers {
    private final Supplier<List<ControllerAdviceBean>> advice;
    private final Map<Class<?>, ExceptionHandlerMethodResolver> methods = new ConcurrentHashMap<>();

    public OwnHandlers(ApplicationContext context) {
        this.advice = SingletonSupplier.of(() -> ControllerAdviceBean.findAnnotatedBeans(context));
    }

    /** Whether one is meant for this failure. A catch-all does not count, since it would answer 500. */
    boolean cover(Exception failure, @Nullable HandlerMethod handler) {
        Class<?> controller = handler == null ? null : handler.getBeanType();
        Stream<Class<?>> advisers = advice.get().stream()
                .filter(bean -> bean.isApplicableToBeanType(controller))
                .map(ControllerAdviceBean::getBeanType);
        return Stream.concat(Stream.ofNullable(controller), advisers)
                .filter(Objects::nonNull)
                .map(type -> methods.computeIfAbsent(type, ExceptionHandlerMethodResolver::new))
                .anyMatch(own -> {
                    Method chosen = own.resolveMethod(failure);
                    return chosen != null && !chosen.equals(own.resolveMethodByExceptionType(RuntimeException.class));
                });
    }
}
