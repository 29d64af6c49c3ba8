package dev.rubric.jpa.internal.event;

import static java.util.Objects.requireNonNull;
import static org.hibernate.binder.internal.TenantIdBinder.FILTER_NAME;
import static org.hibernate.binder.internal.TenantIdBinder.PARAMETER_NAME;

import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.internal.change.AbsentTenant;
import java.util.Map;
import java.util.function.Supplier;
import org.hibernate.boot.ResourceStreamLocator;
import org.hibernate.boot.spi.AdditionalMappingContributions;
import org.hibernate.boot.spi.AdditionalMappingContributor;
import org.hibernate.boot.spi.InFlightMetadataCollector;
import org.hibernate.boot.spi.MetadataBuildingContext;
import org.hibernate.cfg.MultiTenancySettings;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.generator.EventType;
import org.hibernate.generator.Generator;
import org.hibernate.generator.GeneratorCreationContext;
import org.hibernate.generator.internal.TenantIdGeneration;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.GeneratorCreator;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.SimpleValue;
import org.hibernate.mapping.Value;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.jspecify.annotations.Nullable;

/** Under a {@link SuppliedTenant}, makes ordinary {@code @TenantId} entities refuse a session that has no tenant. */
public final class TenantIdGuard implements AdditionalMappingContributor {
    @Override
    public void contribute(
            AdditionalMappingContributions contributions,
            InFlightMetadataCollector metadata,
            ResourceStreamLocator resources,
            MetadataBuildingContext context) {
        Object resolver = context.getBootstrapContext()
                .getServiceRegistry()
                .requireService(ConfigurationService.class)
                .getSettings()
                .get(MultiTenancySettings.MULTI_TENANT_IDENTIFIER_RESOLVER);
        FilterDefinition filter = metadata.getFilterDefinition(FILTER_NAME);
        if (filter == null || !(resolver instanceof SuppliedTenant supplied)) {
            return;
        }
        JdbcMapping type = requireNonNull(filter.getParameterJdbcMapping(PARAMETER_NAME));
        supplied.serve(type.getJavaTypeDescriptor());
        metadata.addFilterDefinition(new ReadGuard(filter, type));
        for (PersistentClass entity : metadata.getEntityBindings()) {
            entity.getProperties().forEach(TenantIdGuard::guard);
            guard(entity.getIdentifier());
        }
    }

    private static void guard(Property property) {
        if (property.getValueGeneratorCreator() != null) {
            property.setValueGeneratorCreator(guarded(property.getValueGeneratorCreator()));
        }
        guard(property.getValue());
    }

    private static void guard(@Nullable Value value) {
        if (value instanceof Component parts) {
            parts.getProperties().forEach(TenantIdGuard::guard);
        } else if (value instanceof SimpleValue simple
                && simple.getCustomIdGeneratorCreator() != null
                && !simple.getCustomIdGeneratorCreator().isAssigned()) {
            simple.setCustomIdGeneratorCreator(guarded(simple.getCustomIdGeneratorCreator()));
        }
    }

    private static GeneratorCreator guarded(GeneratorCreator creator) {
        return context -> {
            Generator generator = creator.createGenerator(context);
            return generator.getClass() == TenantIdGeneration.class ? new WriteGuard(context) : generator;
        };
    }

    private static MissingTenantException missing() {
        return new MissingTenantException(
                "", "An entity with @TenantId was read or written, and the session was opened with no current tenant");
    }

    /** Hibernate asks the resolver of a parameter that has no argument, when a statement needs the filter. */
    private static final class ReadGuard extends FilterDefinition {
        private static final long serialVersionUID = 1;

        ReadGuard(FilterDefinition own, JdbcMapping type) {
            super(
                    own.getFilterName(),
                    own.getDefaultFilterCondition(),
                    own.isAutoEnabled(),
                    own.isAppliedToLoadByKey(),
                    Map.of(PARAMETER_NAME, type),
                    Map.of());
        }

        @Override
        public @Nullable Object processArgument(Object value) {
            return AbsentTenant.is(value) ? null : value;
        }

        @Override
        public Supplier<?> getParameterResolver(String parameter) {
            return () -> {
                throw missing();
            };
        }
    }

    private static final class WriteGuard extends TenantIdGeneration {
        private static final long serialVersionUID = 1;

        WriteGuard(GeneratorCreationContext context) {
            super(null, context);
        }

        @Override
        public Object generate(
                SharedSessionContractImplementor session, Object owner, Object current, EventType event) {
            if (AbsentTenant.is(session.getTenantIdentifierValue())) {
                throw missing();
            }
            return super.generate(session, owner, current, event);
        }
    }
}
