package dev.rubric.spring.data;

import dev.rubric.TypedRecord;
import dev.rubric.jpa.Records;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;
import org.springframework.data.repository.config.RepositoryConfigurationSource;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.util.ClassUtils;

/** Tells Spring Data which repositories are Rubric's: those of a typed class. */
final class RepositoryExtension extends RepositoryConfigurationExtensionSupport {
    private static final String JPA_REPOSITORY = "org.springframework.data.jpa.repository.JpaRepository";

    @Override
    public String getModuleName() {
        return "Rubric";
    }

    @Override
    @SuppressWarnings("deprecation")
    protected String getModulePrefix() {
        return "rubric";
    }

    @Override
    public String getRepositoryFactoryBeanClassName() {
        return RepositoryBean.class.getName();
    }

    /** The next method decides, since it is also asked when a scan has filters, and logs nothing about the others. */
    @Override
    protected boolean isStrictRepositoryCandidate(RepositoryMetadata metadata) {
        return true;
    }

    @Override
    protected boolean useRepositoryConfiguration(RepositoryMetadata metadata) {
        if (!TypedRecord.class.isAssignableFrom(metadata.getDomainType())) {
            return false;
        }
        Class<?> repository = metadata.getRepositoryInterface();
        if (ClassUtils.isPresent(JPA_REPOSITORY, repository.getClassLoader())
                && ClassUtils.resolveClassName(JPA_REPOSITORY, repository.getClassLoader())
                        .isAssignableFrom(repository)) {
            throw new IllegalStateException(repository.getName() + " extends JpaRepository, but "
                    + metadata.getDomainType().getSimpleName() + " is a typed class; extend RubricRepository instead");
        }
        return super.useRepositoryConfiguration(metadata);
    }

    @Override
    public void postProcess(BeanDefinitionBuilder bean, RepositoryConfigurationSource source) {
        bean.addPropertyValue(
                "records",
                source.getAttribute("recordsRef")
                        .map(RuntimeBeanReference::new)
                        .orElseGet(() -> new RuntimeBeanReference(Records.class)));
        source.getAttribute("transactionManagerRef")
                .ifPresent(name -> bean.addPropertyValue("transactionManager", name));
    }
}
