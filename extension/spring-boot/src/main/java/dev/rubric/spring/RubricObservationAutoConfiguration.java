package dev.rubric.spring;

import dev.rubric.spring.internal.monitor.ObserverSetting;
import io.micrometer.observation.ObservationRegistry;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Records each call of a store as a Micrometer observation, where the application has a registry for them. */
@AutoConfiguration(
        afterName = "org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration")
@ConditionalOnClass(ObservationRegistry.class)
@ConditionalOnBean(ObservationRegistry.class)
public final class RubricObservationAutoConfiguration {
    RubricObservationAutoConfiguration() {}

    @Bean
    static ObserverSetting rubricObserver(ApplicationContext context) {
        return new ObserverSetting(context);
    }
}
