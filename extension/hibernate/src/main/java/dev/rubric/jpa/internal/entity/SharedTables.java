package dev.rubric.jpa.internal.entity;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.Database;
import org.hibernate.boot.model.relational.Namespace;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Table;
import org.hibernate.mapping.Value;
import org.hibernate.tool.schema.Action;
import org.hibernate.tool.schema.spi.SchemaManagementToolCoordinator.ActionGrouping;
import org.jspecify.annotations.Nullable;

/**
 * Lets an ordinary entity map a schema's table. Hibernate would merge the two mappings, refuse a column that only one of
 * them quotes, and create the table with the entity's column types. So each is bound to a table of its own, and both get
 * the stored names afterwards.
 */
public final class SharedTables {
    private SharedTables() {}

    /** Before the generated entities are bound, when every table is the application's. */
    static void separate(Database database, EntityLoader unit) {
        for (EntityMapping mapping : unit.mappings()) {
            for (Namespace namespace : database.getNamespaces()) {
                namespace.getTables().stream()
                        .filter(table -> mapping.table().isManaged() && isOf(table, mapping.table(), unit))
                        .forEach(mapping.sharedTables()::add);
            }
        }
    }

    /** The stored names matter on H2, which would look for an unquoted one in upper case. */
    public static void rejoin(Metadata metadata, EntityLoader unit, Map<String, Object> settings) {
        for (EntityMapping mapping : unit.mappings()) {
            Table own = metadata.getEntityBinding(mapping.entityName(false)).getTable();
            for (Table shared : mapping.sharedTables()) {
                shared.setName(own.getQuotedName());
                shared.setSchema(own.getQuotedSchema());
                columnsOf(shared, metadata)
                        .forEach(column -> mapping.table().columns().stream()
                                .filter(stored -> stored.name().equals(column.getCanonicalName()))
                                .forEach(stored -> column.setName(EntityClass.quoted(stored.name()))));
                if (!validates(metadata, settings)) {
                    // The schema alone says how the table is created.
                    for (Namespace namespace : metadata.getDatabase().getNamespaces()) {
                        namespace.getTables().removeIf(table -> isSame(table, shared));
                    }
                }
            }
            mapping.sharedTables().clear();
        }
    }

    private static boolean validates(Metadata metadata, Map<String, Object> settings) {
        return ActionGrouping.interpret(metadata, settings).stream()
                .anyMatch(group -> group.databaseAction() == Action.VALIDATE);
    }

    /** Of two attributes on one column, the table knows only the first one's. */
    private static List<Column> columnsOf(Table table, Metadata metadata) {
        List<Value> values = new ArrayList<>();
        for (PersistentClass binding : metadata.getEntityBindings()) {
            binding.getProperties().forEach(property -> values.add(property.getValue()));
        }
        List<Column> columns = new ArrayList<>(table.getColumns());
        for (Value value : values) {
            if (isSame(value.getTable(), table)) {
                value.getSelectables().stream()
                        .filter(Column.class::isInstance)
                        .forEach(column -> columns.add((Column) column));
            }
        }
        return columns;
    }

    @SuppressWarnings("ReferenceEquality") // Tables of one name are equal.
    private static boolean isSame(@Nullable Table one, Table other) {
        return one == other;
    }

    private static boolean isOf(Table table, TableSpec spec, EntityLoader unit) {
        Identifier declared = table.getSchemaIdentifier();
        String schema = declared == null ? unit.defaultSchema() : declared.getCanonicalName();
        return table.getNameIdentifier().getCanonicalName().equals(spec.name().table())
                && requireNonNullElse(schema, "public")
                        .equalsIgnoreCase(requireNonNullElse(spec.name().schema(), "public"));
    }
}
