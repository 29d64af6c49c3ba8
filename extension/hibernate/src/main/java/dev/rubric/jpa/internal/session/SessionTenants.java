package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.AbsentTenant;
import dev.rubric.jpa.internal.change.TenantScope;
import java.util.List;
import org.hibernate.binder.internal.TenantIdBinder;
import org.hibernate.boot.spi.SessionFactoryOptions;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.type.descriptor.java.JavaType;
import org.jspecify.annotations.Nullable;

/** How one unit's sessions carry a tenant. */
final class SessionTenants {

    private final SessionFactoryImplementor factory;
    private final @Nullable TableSpec anyTable;

    SessionTenants(SessionFactoryImplementor factory, List<TableSpec> tables) {
        this.factory = factory;
        this.anyTable = tables.stream()
                .filter(table -> table.tenant().isPresent())
                .findFirst()
                .orElse(null);
    }

    static @Nullable Object of(SharedSessionContractImplementor session) {
        Object tenant = session.getTenantIdentifierValue();
        return tenant == null || AbsentTenant.is(tenant) ? null : tenant;
    }

    /** Whether any schema has {@code @tenant}. */
    boolean areInColumns() {
        return anyTable != null;
    }

    /** Whether a session's connection is its tenant's own, and so cannot serve another. */
    boolean haveOwnConnections() {
        SessionFactoryOptions options = factory.getSessionFactoryOptions();
        return options.isMultiTenancyEnabled()
                || options.getTenantSchemaMapper() != null
                || options.getTenantCredentialsMapper() != null;
    }

    /** Whether this session can run the statements of that tenant. */
    boolean serves(SessionImplementor session, Object tenant) {
        Object own = session.getTenantIdentifierValue();
        return tenant.equals(own) || (!haveOwnConnections() && (areInColumns() || own == null));
    }

    /** A tenant as the application's resolver would give it. */
    Object identifier(Object tenant) {
        Object value = anyTable == null
                ? tenant
                : requireNonNull(TenantScope.of(tenant).valueFor(anyTable));
        Class<?> type = identifierType();
        if (type.isInstance(value)) {
            return value;
        } else if (type.isInstance(tenant)) {
            return tenant;
        }
        JavaType<?> known = factory.getTypeConfiguration().getJavaTypeRegistry().findDescriptor(type);
        return known == null ? value : known.fromString(value.toString());
    }

    /** The tenant of a session that works across tenants where the application has none. */
    @Nullable
    Object nobody() {
        return hasTenantIds() ? AbsentTenant.ofType(identifierType()) : null;
    }

    /** Whether any of the application's entities has {@code @TenantId}. */
    boolean hasTenantIds() {
        return factory.getDefinedFilterNames().contains(TenantIdBinder.FILTER_NAME);
    }

    private Class<?> identifierType() {
        CurrentTenantIdentifierResolver<?> resolver = factory.getCurrentTenantIdentifierResolver();
        return resolver == null || hasTenantIds()
                ? factory.getTenantIdentifierJavaType().getJavaTypeClass()
                : RESOLVED.get(resolver.getClass());
    }

    private static final ClassValue<Class<?>> RESOLVED = new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> resolver) {
            try {
                return resolver.getMethod("resolveCurrentTenantIdentifier").getReturnType();
            } catch (NoSuchMethodException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
    };
}
