package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.TableSpec;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.PersistentClass;
import org.jspecify.annotations.Nullable;

/** Holds the generated classes of one persistence unit, and so is where its schemas are found again. */
public final class EntityLoader extends ClassLoader {
    /** A filter on no entity. While it is enabled, Hibernate neither takes a query's plan from its cache nor keeps one. */
    public static final String ACROSS_TENANTS = "rubricAcrossTenants";

    private final CompiledSchemas schemas;
    private final boolean postgres;
    private final @Nullable String defaultSchema;
    private final Map<String, EntityMapping> mappings = new LinkedHashMap<>();
    /** Those of other units' schemas, which have no entity here and only describe the far end of a relation. */
    private final Map<String, EntityMapping> elsewhere = new HashMap<>();

    private final Map<String, Class<?>> classes = new HashMap<>();

    /** Tables that declare no database schema are in the unit's default one, if it has one. */
    EntityLoader(CompiledSchemas schemas, boolean postgres, @Nullable String defaultSchema) {
        super("rubric-entities", EntityLoader.class.getClassLoader());
        this.schemas = schemas;
        this.postgres = postgres;
        this.defaultSchema = defaultSchema;
        TableSpec.all(schemas)
                .forEach(table -> mappings.put(
                        table.schema().name(),
                        new EntityMapping(defaultSchema == null ? table : table.in(defaultSchema), this)));
        schemas.entities().stream()
                .filter(schema -> !schemas.isInUnit(schema))
                .forEach(schema -> elsewhere.put(schema.name(), new EntityMapping(TableSpec.of(schema), this)));
        mappings.values().forEach(EntityMapping::connect);
        elsewhere.values().forEach(EntityMapping::connect);
    }

    /** Empty for a unit that has no entity schema. */
    public static Optional<EntityLoader> of(Metadata metadata) {
        return metadata.getEntityBindings().stream()
                .filter(binding -> binding.getEntityName().startsWith(EntityMapping.PACKAGE))
                .map(PersistentClass::getMappedClass)
                .map(Class::getClassLoader)
                .filter(EntityLoader.class::isInstance)
                .map(EntityLoader.class::cast)
                .findFirst();
    }

    /** The static initialiser of each generated entity calls this. */
    public static EntityMapping mappingOf(Class<?> entity, String schema) {
        return ((EntityLoader) entity.getClassLoader()).mapping(schema);
    }

    public CompiledSchemas schemas() {
        return schemas;
    }

    /** The mapping that a class was generated for; null for any other class. */
    public static @Nullable EntityMapping mappingOf(Class<?> type) {
        return type.getClassLoader() instanceof EntityLoader loader
                ? loader.mappings.get(type.getSimpleName().replace("$all", "").replace(PastEntity.SUFFIX, ""))
                : null;
    }

    /** Whether any schema of the unit has {@code @tenant}. */
    public boolean hasTenants() {
        return mappings.values().stream().anyMatch(mapping -> mapping.tenant() != null);
    }

    @Nullable
    String defaultSchema() {
        return defaultSchema;
    }

    public boolean isPostgres() {
        return postgres;
    }

    public Collection<EntityMapping> mappings() {
        return mappings.values();
    }

    public EntityMapping mapping(String schema) {
        EntityMapping mapping = mappings.get(schema);
        if (mapping == null) {
            // Either call throws for a name that is no entity's.
            EntityModel entity = schemas.get(schema).model().requireEntity();
            throw new IllegalArgumentException(schema + " is in " + EntityModel.unitPhrase(entity.unit())
                    + ", and this is " + EntityModel.unitPhrase(schemas.unit()) + "; use the Records of its own unit");
        }
        return mapping;
    }

    EntityMapping inAnyUnit(String schema) {
        EntityMapping other = elsewhere.get(schema);
        return other != null ? other : mapping(schema);
    }

    Class<?> define(ClassFile file) {
        byte[] bytes = file.toBytes();
        return adopt(defineClass(file.name(), bytes, 0, bytes.length));
    }

    /** Makes a class visible ahead of the parent's, which under a reloading loader may hold a stale copy. */
    Class<?> adopt(Class<?> type) {
        classes.put(type.getName(), type);
        return type;
    }

    Object instantiate(String name) {
        try {
            return loadClass(name).getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The generated class " + name + " cannot be instantiated", e);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> known = classes.get(name);
        return known != null ? known : super.loadClass(name, resolve);
    }
}
