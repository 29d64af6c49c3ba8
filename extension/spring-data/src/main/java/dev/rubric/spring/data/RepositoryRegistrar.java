package dev.rubric.spring.data;

import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanNameGenerator;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.data.repository.config.AnnotationRepositoryConfigurationSource;
import org.springframework.data.repository.config.RepositoryConfigurationDelegate;
import org.springframework.data.repository.config.RepositoryConfigurationSource;
import org.springframework.data.util.Streamable;

/** Scans for the repositories that {@link EnableRubricRepositories} asks for. */
class RepositoryRegistrar implements ImportBeanDefinitionRegistrar {
    private final ResourceLoader resources;
    private final Environment environment;

    RepositoryRegistrar(ResourceLoader resources, Environment environment) {
        this.resources = resources;
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(
            AnnotationMetadata annotated, BeanDefinitionRegistry registry, BeanNameGenerator names) {
        scan(annotated, List.of(), registry, names);
    }

    /** With no packages, it scans those of the annotation. */
    final void scan(
            AnnotationMetadata annotated,
            List<String> packages,
            BeanDefinitionRegistry registry,
            BeanNameGenerator names) {
        // Spring Data would read these settings from attributes that the annotation does not offer.
        RepositoryConfigurationSource source =
                new AnnotationRepositoryConfigurationSource(
                        annotated, EnableRubricRepositories.class, resources, environment, registry, names) {
                    @Override
                    public Streamable<String> getBasePackages() {
                        return packages.isEmpty() ? super.getBasePackages() : Streamable.of(packages);
                    }

                    @Override
                    public Optional<String> getNamedQueryLocation() {
                        return Optional.empty();
                    }

                    @Override
                    public Optional<String> getRepositoryImplementationPostfix() {
                        return Optional.empty();
                    }

                    @Override
                    public Optional<String> getRepositoryFactoryBeanClassName() {
                        return Optional.empty();
                    }
                };
        new RepositoryConfigurationDelegate(source, resources, environment)
                .registerRepositoriesIn(registry, new RepositoryExtension());
    }

    /** Scans the application's own packages, with the annotation's defaults. */
    static final class Automatic extends RepositoryRegistrar {
        private final BeanFactory beans;

        @EnableRubricRepositories
        private interface Defaults {}

        Automatic(ResourceLoader resources, Environment environment, BeanFactory beans) {
            super(resources, environment);
            this.beans = beans;
        }

        @Override
        public void registerBeanDefinitions(
                AnnotationMetadata importing, BeanDefinitionRegistry registry, BeanNameGenerator names) {
            if (AutoConfigurationPackages.has(beans)) {
                scan(
                        AnnotationMetadata.introspect(Defaults.class),
                        AutoConfigurationPackages.get(beans),
                        registry,
                        names);
            }
        }
    }
}
