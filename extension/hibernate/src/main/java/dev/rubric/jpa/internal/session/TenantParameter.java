package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.internal.entity.EntityMapping;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.sql.exec.internal.AbstractJdbcParameter;
import org.hibernate.sql.exec.spi.ExecutionContext;
import org.hibernate.sql.exec.spi.JdbcParameterBindings;

/** The tenant in Hibernate's SQL. It is looked up as a statement is bound, so one cached plan serves every tenant. */
final class TenantParameter extends AbstractJdbcParameter {
    private final EntityMapping mapping;
    private final boolean secured;

    TenantParameter(EntityMapping mapping, JdbcMapping type) {
        super(type);
        this.mapping = mapping;
        this.secured = mapping.table().rowPolicy().isPresent();
    }

    /** The session's tenant, as the entity's attribute holds it. */
    static Object valueIn(SharedSessionContractImplementor session, EntityMapping mapping) {
        Object tenant = ReadScope.of(session).valueFor(mapping.table());
        if (tenant == null) {
            throw new IllegalStateException("An entity of " + mapping.schema().name()
                    + " cannot be loaded by its key across tenants; select it in the query");
        }
        return requireNonNull(mapping.codec(requireNonNull(mapping.tenant())).toAttribute(tenant));
    }

    @Override
    public void bindParameterValue(
            PreparedStatement statement, int position, JdbcParameterBindings bindings, ExecutionContext execution)
            throws SQLException {
        Object tenant = valueIn(execution.getSession(), mapping);
        if (secured) {
            SessionSettings.followQuery(execution.getSession());
        }
        JdbcMapping type = getJdbcMapping();
        bindParameterValue(type, statement, type.convertToRelationalValue(tenant), position, execution);
    }
}
