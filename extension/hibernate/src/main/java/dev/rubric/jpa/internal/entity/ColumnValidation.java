package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.model.SqlType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.boot.registry.selector.spi.StrategySelector;
import org.hibernate.cfg.SchemaToolingSettings;
import org.hibernate.dialect.Dialect;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Table;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.ServiceRegistryImplementor;
import org.hibernate.tool.schema.JdbcMetadataAccessStrategy;
import org.hibernate.tool.schema.extract.spi.ColumnInformation;
import org.hibernate.tool.schema.extract.spi.TableInformation;
import org.hibernate.tool.schema.internal.DefaultSchemaFilterProvider;
import org.hibernate.tool.schema.internal.GroupedSchemaValidatorImpl;
import org.hibernate.tool.schema.internal.HibernateSchemaManagementTool;
import org.hibernate.tool.schema.internal.IndividuallySchemaValidatorImpl;
import org.hibernate.tool.schema.internal.SchemaManagementToolInitiator;
import org.hibernate.tool.schema.spi.ExecutionOptions;
import org.hibernate.tool.schema.spi.SchemaFilter;
import org.hibernate.tool.schema.spi.SchemaFilterProvider;
import org.hibernate.tool.schema.spi.SchemaManagementTool;
import org.hibernate.tool.schema.spi.SchemaValidator;
import org.jspecify.annotations.Nullable;

/**
 * Teaches Hibernate's {@code validate} the columns of generated entities that it would take for wrong: a domain that is
 * declared by its base type, and a type whose name the driver spells otherwise. An application's own tool is kept.
 */
public final class ColumnValidation implements ServiceContributor, StandardServiceInitiator<SchemaManagementTool> {
    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        registry.addInitiator(this);
    }

    @Override
    public Class<SchemaManagementTool> getServiceInitiated() {
        return SchemaManagementTool.class;
    }

    @Override
    public SchemaManagementTool initiateService(Map<String, Object> settings, ServiceRegistryImplementor registry) {
        SchemaManagementTool usual = SchemaManagementToolInitiator.INSTANCE.initiateService(settings, registry);
        return usual.getClass() == HibernateSchemaManagementTool.class
                        && !settings.containsKey(SchemaToolingSettings.SCHEMA_MANAGEMENT_TOOL)
                ? new Tool()
                : usual;
    }

    private static boolean fits(Table table, Column column, ColumnInformation found, Metadata metadata) {
        boolean generated = metadata.getEntityBindings().stream()
                .anyMatch(binding ->
                        binding.getEntityName().startsWith(EntityMapping.PACKAGE) && table.equals(binding.getTable()));
        // The driver does not say what a domain is built on. The migrations' plan checks that.
        return generated && (found.getTypeCode() == Types.DISTINCT || isNamed(column.getSqlType(metadata), found));
    }

    private static boolean isNamed(String definition, ColumnInformation found) {
        Optional<SqlType> declared = SqlType.parse(definition);
        if (declared.isEmpty()) {
            return false;
        } else if (declared.get().isArray()) {
            // The name of an array's type may be cut short or numbered, and its elements may be of a domain.
            return found.getTypeCode() == Types.ARRAY;
        }
        List<String> parts = declared.get().nameParts();
        // The driver leaves out an interval's fields and all modifiers, and quotes a name beyond the search path.
        String name = parts.get(parts.size() - 1).replaceFirst("^(interval) .*|\\(.*", "$1");
        return found.getTypeName().equals(name) || found.getTypeName().endsWith(".\"" + name + "\"");
    }

    /** An entity doubles each quotation mark within a column's name, since Hibernate does not do so in its SQL. */
    private static @Nullable TableInformation unescaping(@Nullable TableInformation table) {
        if (table == null) {
            return null;
        }
        InvocationHandler lookUp = (proxy, method, arguments) -> {
            Object found = method.invoke(table, arguments);
            if (found == null && method.getName().equals("getColumn") && arguments[0] instanceof Identifier name) {
                return table.getColumn(new Identifier(name.getText().replace("\"\"", "\""), name.isQuoted()));
            }
            return found;
        };
        Class<?>[] types = {TableInformation.class};
        return (TableInformation) Proxy.newProxyInstance(types[0].getClassLoader(), types, lookUp);
    }

    private static final class Tool extends HibernateSchemaManagementTool {
        private static final long serialVersionUID = 1;

        @Override
        public SchemaValidator getSchemaValidator(Map<String, Object> options) {
            SchemaFilter filter = getServiceRegistry()
                    .requireService(StrategySelector.class)
                    .<SchemaFilterProvider>resolveDefaultableStrategy(
                            SchemaFilterProvider.class,
                            options == null ? null : options.get(SchemaToolingSettings.HBM2DDL_FILTER_PROVIDER),
                            DefaultSchemaFilterProvider.INSTANCE)
                    .getValidateFilter();
            if (JdbcMetadataAccessStrategy.interpretSetting(options) == JdbcMetadataAccessStrategy.GROUPED) {
                return new GroupedSchemaValidatorImpl(this, filter) {
                    @Override
                    protected void validateTable(
                            Table table,
                            @Nullable TableInformation found,
                            Metadata metadata,
                            ExecutionOptions execution,
                            Dialect dialect) {
                        super.validateTable(table, unescaping(found), metadata, execution, dialect);
                    }

                    @Override
                    protected void validateColumnType(
                            Table table, Column column, ColumnInformation found, Metadata metadata, Dialect dialect) {
                        if (!fits(table, column, found, metadata)) {
                            super.validateColumnType(table, column, found, metadata, dialect);
                        }
                    }
                };
            }
            return new IndividuallySchemaValidatorImpl(this, filter) {
                @Override
                protected void validateTable(
                        Table table,
                        @Nullable TableInformation found,
                        Metadata metadata,
                        ExecutionOptions execution,
                        Dialect dialect) {
                    super.validateTable(table, unescaping(found), metadata, execution, dialect);
                }

                @Override
                protected void validateColumnType(
                        Table table, Column column, ColumnInformation found, Metadata metadata, Dialect dialect) {
                    if (!fits(table, column, found, metadata)) {
                        super.validateColumnType(table, column, found, metadata, dialect);
                    }
                }
            };
        }
    }
}
