package dev.rubric.jpa.internal.entity;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Set;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.bytecode.enhance.spi.EnhancementContext;
import org.hibernate.bytecode.enhance.spi.Enhancer;
import org.hibernate.bytecode.spi.BasicProxyFactory;
import org.hibernate.bytecode.spi.BytecodeProvider;
import org.hibernate.bytecode.spi.ProxyFactoryFactory;
import org.hibernate.bytecode.spi.ReflectionOptimizer;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.property.access.spi.PropertyAccess;
import org.hibernate.proxy.HibernateProxy;
import org.hibernate.proxy.ProxyFactory;
import org.hibernate.type.CompositeType;
import org.jspecify.annotations.Nullable;

/**
 * Has Hibernate generate an entity's proxy class when it first needs a proxy, instead of at boot. Only that entity's
 * persister sees this provider: the unit keeps its own, which Hibernate casts when it deserializes a proxy.
 */
@SuppressWarnings({"serial", "removal", "rawtypes"}) // The raw types are those of Hibernate's interfaces.
record DeferredProxies(BytecodeProvider usual) implements BytecodeProvider, ProxyFactoryFactory {
    private static final String BYTE_BUDDY = "org.hibernate.bytecode.internal.bytebuddy.BytecodeProviderImpl";

    /** Any other provider is left alone, since it may refuse a proxy at boot to have the entity loaded eagerly. */
    static RuntimeModelCreationContext in(RuntimeModelCreationContext context) {
        BootstrapContext bootstrap = context.getBootstrapContext();
        StandardServiceRegistry services = bootstrap.getServiceRegistry();
        BytecodeProvider usual = services.requireService(BytecodeProvider.class);
        if (!usual.getClass().getName().equals(BYTE_BUDDY)) {
            return context;
        }
        Object ownServices = replacing(StandardServiceRegistry.class, services, usual, new DeferredProxies(usual));
        Object ownBootstrap = replacing(BootstrapContext.class, bootstrap, services, ownServices);
        return replacing(RuntimeModelCreationContext.class, context, bootstrap, ownBootstrap);
    }

    /** A view of the target that returns the replacement wherever the target returns the original. */
    @SuppressWarnings("ReferenceEquality")
    private static <T> T replacing(Class<T> type, T target, Object original, Object replacement) {
        InvocationHandler calls = (proxy, method, arguments) -> {
            try {
                Object result = method.invoke(target, arguments);
                return result == original ? replacement : result;
            } catch (InvocationTargetException thrown) {
                throw requireNonNull(thrown.getCause());
            }
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, calls));
    }

    @Override
    public ProxyFactoryFactory getProxyFactoryFactory() {
        return this;
    }

    @Override
    public ProxyFactory buildProxyFactory(SessionFactoryImplementor factory) {
        return new OnDemand(usual.getProxyFactoryFactory().buildProxyFactory(factory));
    }

    @Override
    public BasicProxyFactory buildBasicProxyFactory(Class type) {
        return usual.getProxyFactoryFactory().buildBasicProxyFactory(type);
    }

    /** The fields are private. Byte Buddy has no optimizer for those, but generates a class before it finds that out. */
    @Override
    public @Nullable ReflectionOptimizer getReflectionOptimizer(Class<?> type, Map<String, PropertyAccess> properties) {
        return null;
    }

    @Override
    public ReflectionOptimizer getReflectionOptimizer(Class type, String[] getters, String[] setters, Class[] types) {
        return usual.getReflectionOptimizer(type, getters, setters, types);
    }

    @Override
    public @Nullable Enhancer getEnhancer(EnhancementContext context) {
        return usual.getEnhancer(context);
    }

    private static final class OnDemand implements ProxyFactory {
        private final ProxyFactory factory;
        private volatile @Nullable Runnable generation;

        OnDemand(ProxyFactory factory) {
            this.factory = factory;
        }

        @Override
        public void postInstantiate(
                String entity,
                Class<?> type,
                Set<Class<?>> interfaces,
                Method idGetter,
                Method idSetter,
                CompositeType compositeId) {
            generation = () -> factory.postInstantiate(entity, type, interfaces, idGetter, idSetter, compositeId);
        }

        @Override
        public HibernateProxy getProxy(Object id, SharedSessionContractImplementor session) {
            if (generation != null) {
                generate();
            }
            return factory.getProxy(id, session);
        }

        private synchronized void generate() {
            Runnable pending = generation;
            if (pending != null) {
                pending.run();
                generation = null;
            }
        }
    }
}
