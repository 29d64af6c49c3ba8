package dev.rubric.jpa.internal.event;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.hibernate.engine.spi.ExceptionConverter;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a refusal made in Java from dooming the transaction. A session's exception converter marks it for rollback on
 * whatever a listener throws, and Hibernate has no setting for that, so the converter is wrapped to let one by.
 */
final class HarmlessRefusal implements InvocationHandler {
    private final ExceptionConverter converter;
    private RuntimeException refusal;

    private HarmlessRefusal(ExceptionConverter converter, RuntimeException refusal) {
        this.converter = converter;
        this.refusal = refusal;
    }

    static void exempt(SessionImplementor session, RuntimeException refusal) {
        ExceptionConverter converter = session.getExceptionConverter();
        if (Proxy.isProxyClass(converter.getClass())
                && Proxy.getInvocationHandler(converter) instanceof HarmlessRefusal wrapper) {
            wrapper.refusal = refusal;
            return;
        }
        try {
            Field field = Class.forName(
                            "org.hibernate.internal.AbstractSharedSessionContract",
                            false,
                            ExceptionConverter.class.getClassLoader())
                    .getDeclaredField("exceptionConverter");
            field.setAccessible(true);
            Class<?>[] types = {ExceptionConverter.class};
            field.set(
                    session,
                    Proxy.newProxyInstance(types[0].getClassLoader(), types, new HarmlessRefusal(converter, refusal)));
        } catch (ReflectiveOperationException | RuntimeException unsupported) {
            refusal.addSuppressed(new IllegalStateException(
                    "This Hibernate marks the transaction for rollback all the same", unsupported));
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        if (arguments != null && method.getName().equals("convert") && arguments[0] == refusal) {
            return refusal;
        }
        try {
            return method.invoke(converter, arguments);
        } catch (InvocationTargetException thrown) {
            throw requireNonNull(thrown.getCause());
        }
    }
}
