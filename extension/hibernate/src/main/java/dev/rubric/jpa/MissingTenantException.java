package dev.rubric.jpa;

/** A schema with {@code @tenant} was read or written, and nothing said for which tenant. */
public final class MissingTenantException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final String schemaName;

    public MissingTenantException(String schemaName) {
        this(
                schemaName,
                schemaName + " has @tenant, and this call has no tenant. Use records.forTenant(...), give Hibernate a"
                        + " CurrentTenantIdentifierResolver, or for administration use records.acrossTenants()");
    }

    /** With a message of its own. The name is empty for an ordinary entity with {@code @TenantId}. */
    public MissingTenantException(String schemaName, String message) {
        super(message);
        this.schemaName = schemaName;
    }

    public String schemaName() {
        return schemaName;
    }
}
