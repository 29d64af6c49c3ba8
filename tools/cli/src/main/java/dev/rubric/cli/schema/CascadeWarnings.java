package dev.rubric.cli.schema;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Finds where an ordinary delete reaches rows that should only be marked as deleted. The soft delete of a parent is an
 * update, which sets off no cascade.
 */
final class CascadeWarnings {
    private record Cascade(CompiledSchema child, TableSpec.ForeignKey key) {}

    private CascadeWarnings() {}

    static List<String> of(CompiledSchemas schemas) {
        List<Cascade> unreached = new ArrayList<>();
        Deque<String> removed = new ArrayDeque<>();
        for (CompiledSchema entity : schemas.entities()) {
            if (entity.model().field(FieldModel.Role.DELETED_AT).isEmpty()) {
                removed.add(entity.name());
            } else {
                TableSpec.of(entity).foreignKeys().stream()
                        .filter(key -> key.onDelete() == EntityModel.OnDelete.CASCADE)
                        .forEach(key -> unreached.add(new Cascade(entity, key)));
            }
        }
        List<String> warnings = new ArrayList<>();
        while (!removed.isEmpty()) {
            String parent = removed.remove();
            for (Cascade cascade : unreached) {
                if (cascade.key.target().equals(parent)) {
                    String child = cascade.child.name();
                    removed.add(child);
                    warnings.add(child + "." + cascade.key.field() + " has `onDelete: cascade`, so removing a row of "
                            + parent + " removes its rows of " + child + " permanently, although " + child
                            + " has @softDelete; use `restrict`, or let " + parent + " use soft delete too");
                }
            }
            unreached.removeIf(cascade -> cascade.key.target().equals(parent));
        }
        return warnings;
    }
}
