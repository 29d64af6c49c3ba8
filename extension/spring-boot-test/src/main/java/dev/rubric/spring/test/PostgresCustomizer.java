package dev.rubric.spring.test;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;

/** Gives a context its database. It is part of the key under which Spring caches contexts, so equal ones share. */
record PostgresCustomizer(Set<String> except) implements ContextCustomizer {
    static final class Factory implements ContextCustomizerFactory {
        @Override
        public @Nullable ContextCustomizer createContextCustomizer(
                Class<?> test, List<ContextConfigurationAttributes> attributes) {
            AutoConfigurePostgres asked =
                    TestContextAnnotationUtils.findMergedAnnotation(test, AutoConfigurePostgres.class);
            return asked == null ? null : new PostgresCustomizer(Set.copyOf(List.of(asked.except())));
        }
    }

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
        ContextDatabase database = SharedServer.INSTANCE.createFor(context);
        DefaultListableBeanFactory beans = (DefaultListableBeanFactory) context.getBeanFactory();
        // Registered first, so that it is destroyed last.
        beans.registerDisposableBean(ContextDatabase.class.getName(), () -> SharedServer.INSTANCE.drop(database));

        ConnectionProperties.override(context.getEnvironment(), database);
        // Again once every property source is there, since initializers and @PropertySource add theirs later.
        context.addBeanFactoryPostProcessor(ready -> ConnectionProperties.override(context.getEnvironment(), database));
        beans.registerSingleton(DataSourceGuard.class.getName(), new DataSourceGuard(database, except));
    }
}
