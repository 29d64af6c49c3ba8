package dev.rubric.spring.internal.monitor;

import dev.rubric.jpa.internal.observe.CallObserver;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.util.ClassUtils;

/**
 * Gives each persistence unit its observer. The registries are looked up only once all beans exist, since a gauge or a
 * handler of the application's may itself need a store.
 */
public final class ObserverSetting implements BeanPostProcessor, SmartInitializingSingleton {
    private final ApplicationContext context;
    private volatile CallObserver observer = (schema, operation) -> null;

    public ObserverSetting(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof AbstractEntityManagerFactoryBean unit) {
            unit.getJpaPropertyMap().put(CallObserver.SETTING, (CallObserver) this::begin);
        }
        return bean;
    }

    private CallObserver.@Nullable Watch begin(String schema, String operation) {
        return observer.begin(schema, operation);
    }

    @Override
    public void afterSingletonsInstantiated() {
        StoreObservation.Meters meters =
                ClassUtils.isPresent("io.micrometer.core.instrument.MeterRegistry", context.getClassLoader())
                        ? StoreMeters.of(context)
                        : StoreObservation.Meters.NONE;
        context.getBeanProvider(ObservationRegistry.class)
                .ifUnique(registry ->
                        observer = (schema, operation) -> StoreObservation.start(registry, meters, schema, operation));
    }
}
