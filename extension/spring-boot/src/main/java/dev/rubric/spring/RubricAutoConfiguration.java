package dev.rubric.spring;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schemas;
import dev.rubric.internal.bridge.MessageAccess;
import dev.rubric.jpa.internal.entity.SchemaSource;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.startup.SpringMessages;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.core.io.ResourceLoader;

/** Loads the application's {@link Schemas}. */
@AutoConfiguration
@EnableConfigurationProperties(RubricProperties.class)
public final class RubricAutoConfiguration {
    private static final Log LOG = LogFactory.getLog(RubricAutoConfiguration.class);

    RubricAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Schemas rubricSchemas(
            RubricProperties properties, ResourceLoader resources, ObjectProvider<SchemasCustomizer> customizers) {
        Schemas.Builder builder = Schemas.builder().zone(properties.zone()).locale(properties.locale());
        // The context's loader is the one that devtools replaces at a restart.
        SchemaSource.addPlaces(builder, properties.schemas(), requireNonNull(resources.getClassLoader()));
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        Schemas schemas = builder.build();
        if (schemas.all().isEmpty()) {
            LOG.warn("No schema was found in " + properties.schemas()
                    + "; put .schema files in src/main/resources/schemas, or set rubric.schemas");
        }
        return schemas;
    }

    /** Also for the application's own {@code Schemas} beans. It comes last, since a message source may use a store. */
    @Bean
    SmartInitializingSingleton rubricMessages(ObjectProvider<Schemas> schemas, ApplicationContext context) {
        return () -> {
            SpringMessages messages = new SpringMessages(
                    context.getBean(AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME, MessageSource.class));
            schemas.forEach(each -> MessageAccess.consult(each, messages::find));
        };
    }
}
