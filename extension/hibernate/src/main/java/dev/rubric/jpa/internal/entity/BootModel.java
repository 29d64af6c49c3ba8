package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.table.TableSpec;
import java.sql.Types;
import java.util.Map;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.PersistentClass;

/** Settles in Hibernate's boot model what annotations cannot say. */
public final class BootModel {
    private static final Map<String, Integer> NARROW_INTEGERS = Map.of("int2", Types.SMALLINT, "int4", Types.INTEGER);

    private BootModel() {}

    public static void adjust(Metadata metadata, EntityLoader unit) {
        // An inverse collection never writes, so deleting its owner leaves the children to the foreign key's rule.
        metadata.getCollectionBindings().stream()
                .filter(collection -> collection.getOwnerEntityName().startsWith(EntityMapping.PACKAGE))
                .forEach(collection -> collection.setInverse(true));
        for (EntityMapping mapping : unit.mappings()) {
            PersistentClass binding = metadata.getEntityBinding(mapping.entityName(false));
            for (TableSpec.Column spec : mapping.table().columns()) {
                // They are bound as longs, so that no value is cut, but are validated as what they are.
                Integer code = NARROW_INTEGERS.get(spec.type().name());
                Column column = binding.getTable().getColumn(new Column(EntityClass.quoted(spec.name())));
                if (code != null && column != null) {
                    column.setSqlTypeCode(code);
                }
                boolean counted = spec.generation() == TableSpec.Generation.IDENTITY
                        || spec.generation() == TableSpec.Generation.SERIAL;
                if (counted && column != null) {
                    column.setIdentity(true);
                }
            }
        }
    }
}
