package dev.rubric.spring;

import dev.rubric.Schemas;
import dev.rubric.jackson.RecordModule;
import dev.rubric.spring.internal.web.BodyReading;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.condition.NoneNestedConditions;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** Gives the application's {@link Schemas} to the records that are read from sessions, caches and JSON. */
@AutoConfiguration(after = RubricAutoConfiguration.class)
public final class RubricSerializationAutoConfiguration {
    RubricSerializationAutoConfiguration() {}

    @Bean
    @Lazy(false)
    SchemasInUse rubricDeserialization(ObjectProvider<Schemas> schemas) {
        return new SchemasInUse(
                schemas.stream().map(Schemas::useForDeserialization).toList());
    }

    record SchemasInUse(List<AutoCloseable> uses) implements AutoCloseable {
        @Override
        public void close() throws Exception {
            for (AutoCloseable use : uses) {
                use.close();
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnBooleanProperty("server.servlet.session.persistent")
    static class SavedSessions {
        /** The server reads its saved sessions before ordinary beans are made, and after these. */
        @Bean
        ServletContextInitializer rubricBeforeSessions(ObjectProvider<SchemasInUse> schemas) {
            return context -> schemas.ifAvailable(made -> {});
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "tools.jackson.databind.JacksonModule")
    @Conditional(NotReactive.class)
    static class Jackson {
        @Bean
        @ConditionalOnMissingBean
        RecordModule rubricJacksonModule(ObjectProvider<Schemas> schemas) {
            return RecordModule.of(schemas::getObject, BodyReading::isUnderWay);
        }
    }

    /** WebFlux gives no sign that it is reading a request, so its applications choose a module themselves. */
    static final class NotReactive extends NoneNestedConditions {
        NotReactive() {
            super(ConfigurationPhase.PARSE_CONFIGURATION);
        }

        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        static final class Reactive {}
    }
}
