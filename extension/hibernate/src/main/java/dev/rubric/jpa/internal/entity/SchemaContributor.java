package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.jpa.Records;
import jakarta.persistence.Entity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.hibernate.MappingException;
import org.hibernate.Version;
import org.hibernate.boot.ResourceStreamLocator;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.Database;
import org.hibernate.boot.registry.classloading.spi.ClassLoaderService;
import org.hibernate.boot.spi.AdditionalMappingContributions;
import org.hibernate.boot.spi.AdditionalMappingContributor;
import org.hibernate.boot.spi.InFlightMetadataCollector;
import org.hibernate.boot.spi.MetadataBuildingContext;
import org.hibernate.cfg.MappingSettings;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.mapping.PersistentClass;
import org.jspecify.annotations.Nullable;

/** Adds an entity for each schema that has a key to every persistence unit that boots. */
public final class SchemaContributor implements AdditionalMappingContributor {
    private static final Pattern MULTI_TENANCY = Pattern.compile("^hibernate\\.(multi_)?tenant");

    @Override
    public String getContributorName() {
        return "rubric";
    }

    @Override
    public void contribute(
            AdditionalMappingContributions contributions,
            InFlightMetadataCollector metadata,
            ResourceStreamLocator resources,
            MetadataBuildingContext context) {
        ClassLoaderService classes = context.getBootstrapContext().getClassLoaderService();
        Map<String, Object> settings =
                context.getBootstrapContext().getConfigurationService().getSettings();
        CompiledSchemas schemas = CompiledSchemas.of(
                classes.workWithClassLoader(loader -> SchemaSource.load(settings.get(Records.SCHEMAS), loader)));
        Object unit = settings.get(Records.UNIT);
        schemas = unit == null ? schemas : schemas.inUnit(unit.toString().strip());
        if (schemas.entities().stream().noneMatch(schemas::isInUnit)) {
            return;
        }
        Dialect dialect = metadata.getDatabase().getDialect();
        PortableSql sql = new PortableSql(dialect instanceof PostgreSQLDialect);
        if (!sql.postgres() && !(dialect instanceof H2Dialect)) {
            warnOfDatabase(dialect);
        }
        EntityLoader loader = new EntityLoader(schemas, sql.postgres(), defaultSchema(context, sql));
        if (loader.hasTenants()
                || loader.mappings().stream()
                        .anyMatch(mapping -> mapping.entity().history())
                || settings.keySet().stream().anyMatch(MULTI_TENANCY.asPredicate())) {
            HibernateVersion.requireForTenants(Version.getVersionString());
        }
        SharedTables.separate(metadata.getDatabase(), loader);
        metadata.getTypeConfiguration().getJdbcTypeRegistry().addDescriptor(new ServerText(sql.postgres()));
        if (loader.hasTenants()) {
            metadata.addFilterDefinition(new FilterDefinition(EntityLoader.ACROSS_TENANTS, "1 = 1", Map.of()));
        }
        List<Class<?>> generated = new ArrayList<>();
        generated.add(loader.define(new ClassFile(CodecType.GENERATED, CodecType.class)));
        for (EntityMapping mapping : loader.mappings()) {
            EntityClass writer = new EntityClass(mapping, sql);
            if (mapping.table().isExternal()) {
                loader.adopt(externalClass(mapping, metadata));
            } else {
                requireFreeName(mapping, metadata);
                generated.add(loader.define(writer.entity(false)));
            }
            if (mapping.table().isExternal() || mapping.softDeletes()) {
                generated.add(loader.define(writer.entity(true)));
            }
            if (mapping.identity().size() > 1) {
                generated.add(loader.define(writer.key()));
            }
            PastEntity past = new PastEntity(mapping);
            if (past.exists()) {
                generated.add(loader.define(past.toClass(sql)));
            }
        }
        introduce(generated, loader, classes).stream()
                .filter(type -> type.isAnnotationPresent(Entity.class))
                .forEach(contributions::contributeEntity);
        if (sql.postgres()) {
            contributions.contributeAuxiliaryDatabaseObject(new GeneratedEnums(loader));
        }
        contributions.contributeAuxiliaryDatabaseObject(new GeneratedConstraints(loader, sql));
    }

    private static void warnOfDatabase(Dialect dialect) {
        System.getLogger("dev.rubric.jpa")
                .log(
                        System.Logger.Level.WARNING,
                        "Rubric supports PostgreSQL, and H2 in tests, but this persistence unit uses "
                                + dialect.getClass().getSimpleName() + ". Rubric runs no migration on this database,"
                                + " and creating, reading or writing a schema's table may fail. Point the data source at"
                                + " PostgreSQL, or give the schemas a persistence unit of their own");
    }

    /** The name that the database has for {@code hibernate.default_schema}, or for the default of an {@code orm.xml}. */
    private static @Nullable String defaultSchema(MetadataBuildingContext context, PortableSql sql) {
        Database database = context.getMetadataCollector().getDatabase();
        Object setting = context.getBootstrapContext()
                .getConfigurationService()
                .getSettings()
                .get(MappingSettings.DEFAULT_SCHEMA);
        Identifier configured = setting == null
                ? null
                : database.getJdbcEnvironment().getIdentifierHelper().toIdentifier(setting.toString());
        Identifier name = configured != null
                ? configured
                : database.getPhysicalImplicitNamespaceName().schema();
        if (name == null) {
            return null;
        }
        return name.isQuoted() ? name.getText() : sql.fold(name.getText());
    }

    /** Hibernate loads classes by name, and remembers one that it has once found through the context loader. */
    private static List<Class<?>> introduce(List<Class<?>> generated, EntityLoader loader, ClassLoaderService classes) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
            return generated.stream()
                    .<Class<?>>map(type -> classes.classForName(type.getName()))
                    .toList();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    private static Class<?> externalClass(EntityMapping mapping, InFlightMetadataCollector metadata) {
        PersistentClass binding = metadata.getEntityBinding(mapping.associatedClass());
        if (binding == null) {
            throw new MappingException(mapping.schema().name() + " is @external(\"" + mapping.associatedClass()
                    + "\"), which is not an entity of this persistence unit; add the class to the unit");
        }
        return binding.getMappedClass();
    }

    private static void requireFreeName(EntityMapping mapping, InFlightMetadataCollector metadata) {
        String name = mapping.schema().name();
        for (PersistentClass binding : metadata.getEntityBindings()) {
            if (name.equals(binding.getJpaEntityName())) {
                throw new MappingException(
                        "The schema " + name + " has the name of the entity " + binding.getEntityName()
                                + "; rename one, or mark the schema @external(\"" + binding.getEntityName() + "\")");
            }
        }
    }
}
