package dev.rubric.jpa.internal.event;

import dev.rubric.jpa.internal.change.AbsentTenant;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.type.descriptor.java.JavaType;
import org.jspecify.annotations.Nullable;

/** Hibernate's resolver for a container's source of tenants, which may have none, or give one as another type. */
public final class SuppliedTenant implements CurrentTenantIdentifierResolver<Object> {
    private final Supplier<@Nullable Object> source;
    private final ThreadLocal<Boolean> asking = new ThreadLocal<>();
    private volatile @Nullable TenantIdType fields;

    private record TenantIdType(JavaType<?> type, Object absent) {
        Object cast(Object tenant) {
            // The text of any other object, such as a user, would pass for a tenant of its own.
            if (!(tenant instanceof Number || tenant instanceof UUID || tenant instanceof String)) {
                throw new IllegalArgumentException("The current tenant must be a number, a UUID or text, not a "
                        + tenant.getClass().getName());
            }
            try {
                return type.isInstance(tenant) ? tenant : type.fromString(tenant.toString());
            } catch (IllegalArgumentException unreadable) {
                throw new IllegalArgumentException(
                        "The current tenant is not a " + type.getTypeName() + ", as the @TenantId fields are",
                        unreadable);
            }
        }
    }

    public SuppliedTenant(Supplier<@Nullable Object> source) {
        this.source = source;
    }

    /** Called at boot if there are ordinary entities with {@code @TenantId}. */
    void serve(JavaType<?> type) {
        fields = new TenantIdType(type, AbsentTenant.ofType(type.getJavaTypeClass()));
    }

    @Override
    public @Nullable Object resolveCurrentTenantIdentifier() {
        Object tenant = ask();
        TenantIdType wanted = fields;
        if (wanted == null) {
            return tenant;
        }
        return tenant == null ? wanted.absent() : wanted.cast(tenant);
    }

    /** A source that looks its tenant up in a shared table opens a session, which asks again. */
    private @Nullable Object ask() {
        if (asking.get() != null) {
            return null;
        }
        asking.set(true);
        try {
            Object given = source.get();
            Object tenant = given instanceof Optional<?> maybe ? maybe.orElse(null) : given;
            return tenant instanceof String text && text.isBlank() ? null : tenant;
        } finally {
            asking.remove();
        }
    }

    @Override
    public boolean validateExistingCurrentSessions() {
        return true;
    }
}
