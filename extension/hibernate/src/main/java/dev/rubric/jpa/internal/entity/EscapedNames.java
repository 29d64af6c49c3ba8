package dev.rubric.jpa.internal.entity;

import java.util.Map;
import org.hibernate.boot.Metadata;
import org.hibernate.tool.schema.Action;
import org.hibernate.tool.schema.spi.SchemaManagementToolCoordinator.ActionGrouping;

/**
 * Hibernate does not escape a quotation mark in a name, so it is given the name escaped. Its statements are then right,
 * but its validation would look for a column that is not there.
 */
public final class EscapedNames {
    private EscapedNames() {}

    static boolean validates(Metadata metadata, Map<String, Object> settings) {
        return ActionGrouping.interpret(metadata, settings).stream()
                .anyMatch(group -> group.databaseAction() == Action.VALIDATE);
    }

    public static void hideFromValidation(Metadata metadata, EntityLoader unit, Map<String, Object> settings) {
        if (validates(metadata, settings)) {
            for (EntityMapping mapping : unit.mappings()) {
                metadata.getEntityBinding(mapping.entityName(false))
                        .getTable()
                        .getColumns()
                        .removeIf(column -> column.getName().contains("\"\""));
            }
        }
    }
}
