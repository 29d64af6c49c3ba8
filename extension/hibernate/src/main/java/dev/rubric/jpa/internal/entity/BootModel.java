package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.Database;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.ForeignKey;
import org.hibernate.mapping.OneToMany;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Selectable;
import org.hibernate.mapping.Table;
import org.hibernate.mapping.Value;

/** Settles in Hibernate's boot model what annotations cannot say. */
public final class BootModel {

    private BootModel() {}

    public static void adjust(Metadata metadata, EntityLoader unit) {
        // An inverse collection never writes, so deleting its owner leaves the children to the foreign key's rule.
        metadata.getCollectionBindings().stream()
                .filter(collection -> collection.getOwnerEntityName().startsWith(EntityMapping.PACKAGE))
                .forEach(collection -> collection.setInverse(true));
        for (EntityMapping mapping : unit.mappings()) {
            PersistentClass binding = metadata.getEntityBinding(mapping.entityName(false));
            if (mapping.table().isManaged()) {
                mapping.table().tenant().ifPresent(tenant -> leadWith(tenant, binding.getTable()));
            }
            for (TableSpec.Column spec : mapping.table().columns()) {

                Column column = binding.getTable().getColumn(new Column(EntityClass.quoted(spec.name())));

                boolean counted = spec.generation() == TableSpec.Generation.IDENTITY
                        || spec.generation() == TableSpec.Generation.SERIAL;
                if (counted && column != null) {
                    column.setIdentity(true);
                }
            }
        }
        keepStoredNames(metadata, unit);
    }

    /** Hibernate adds a foreign key of its own for a list by several columns, though it is told not to. */
    private static void leadWith(TableSpec.Column tenant, Table table) {
        table.getPrimaryKey()
                .getColumns()
                .sort(Comparator.comparing(column -> !column.getName().equals(tenant.name())));
        table.getForeignKeyCollection().forEach(ForeignKey::disableCreation);
    }

    /** A naming strategy may rename even quoted names, but migrations and the bulk writer go by the schema's. */
    private static void keepStoredNames(Metadata metadata, EntityLoader unit) {
        IdentityHashMap<Table, TableSpec> tables = new IdentityHashMap<>();
        List<Value> values = new ArrayList<>();
        for (EntityMapping mapping : unit.mappings()) {
            for (String entity : new HashSet<>(List.of(mapping.entityName(false), mapping.entityName(true)))) {
                PersistentClass binding = metadata.getEntityBinding(entity);
                tables.put(binding.getTable(), mapping.table());
                values.add(binding.getIdentifier());
                if (binding.getIdentifierMapper() != null) {
                    values.add(binding.getIdentifierMapper());
                }
                for (Property property : binding.getProperties()) {
                    values.addAll(
                            property.getValue() instanceof Collection many
                                    ? List.of(many.getKey(), many.getElement())
                                    : List.of(property.getValue()));
                }
            }
        }
        IdentityHashMap<Column, String> stored = new IdentityHashMap<>();
        for (Value value : values) {
            TableSpec table = tables.get(value.getTable());
            if (table != null && !(value instanceof OneToMany)) {
                Map<String, String> renamed = renamedColumns(metadata.getDatabase(), table);
                for (Selectable selectable : value.getSelectables()) {
                    if (selectable instanceof Column column && renamed.containsKey(column.getName())) {
                        stored.put(column, renamed.get(column.getName()));
                    }
                }
            }
        }
        stored.forEach(Column::setName);
        tables.forEach((table, spec) -> {
            if (!spec.isExternal()) {
                table.setName(EntityClass.quoted(spec.name().table()));
                table.setSchema(
                        spec.entity().databaseSchema() == null ? table.getQuotedSchema() : EntityClass.schemaOf(spec));
            }
        });
    }

    /** The stored names, by what the naming strategy made of them. */
    private static Map<String, String> renamedColumns(Database database, TableSpec table) {
        Map<String, String> renamed = new HashMap<>();
        for (TableSpec.Column column : table.columns()) {
            String physical = physicalName(database, column.name());
            if (!physical.equals(column.name())) {
                renamed.put(physical, EntityClass.quoted(column.name()));
            }
        }
        return renamed;
    }

    /** What the naming strategy makes of a column's quoted name. */
    static String physicalName(Database database, String column) {
        return database.getPhysicalNamingStrategy()
                .toPhysicalColumnName(new Identifier(column, true), database.getJdbcEnvironment())
                .getText();
    }
}
