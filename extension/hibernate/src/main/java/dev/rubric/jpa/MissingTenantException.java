package dev.rubric.jpa;

/** A schema with {@code @tenant} was read or written, and nothing said for which tenant. */
public final class MissingTenantException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final String schemaName;

    public MissingTenantException(String schemaName) {
        super(schemaName + " has @tenant, and this call has no tenant. Use records.forTenant(...), give Hibernate a"
                + " CurrentTenantIdentifierResolver, or for administration use records.acrossTenants()");
        this.schemaName = schemaName;
    }

    public String schemaName() {
        return schemaName;
    }
}
