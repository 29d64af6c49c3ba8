package dev.rubric.spring.internal.unit;

import dev.rubric.jpa.internal.event.SuppliedTenant;
import dev.rubric.spring.internal.startup.StartupFailure;
import java.util.Map;
import java.util.function.Supplier;
import org.hibernate.cfg.MultiTenancySettings;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;

/** Makes the {@code CurrentTenant} bean Hibernate's resolver. */
public record TenantSetting(Supplier<@Nullable Object> tenant, ListableBeanFactory beans)
        implements HibernatePropertiesCustomizer {
    @Override
    public void customize(Map<String, Object> properties) {
        if (properties.containsKey(MultiTenancySettings.MULTI_TENANT_IDENTIFIER_RESOLVER)
                || beans.getBeanNamesForType(CurrentTenantIdentifierResolver.class, true, false).length > 0) {
            throw new StartupFailure(
                    "The application has both a CurrentTenant bean and a CurrentTenantIdentifierResolver.",
                    "Remove one of them. Either one supplies the tenant to both schemas and ordinary entities.");
        }
        properties.put(
                MultiTenancySettings.MULTI_TENANT_IDENTIFIER_RESOLVER,
                new SuppliedTenant(() -> RequestValue.orNull(tenant)));
    }
}
