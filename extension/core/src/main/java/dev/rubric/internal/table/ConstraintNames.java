package dev.rubric.internal.table;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names a table's constraints and indexes. The names are permanent: databases hold them. */
final class ConstraintNames {
    private ConstraintNames() {}

    /**
     * The hash of all that a constraint says keeps {@code a_b.c} apart from {@code a.b_c}, and lets a changed
     * constraint be built beside the one that it replaces.
     */
    static String of(EntityModel entity, List<Column> on, String kind, String definition) {
        List<String> parts = new ArrayList<>(List.of(entity.table()));
        on.forEach(column -> parts.add(column.name()));
        parts.add(kind);
        return Names.withHash(String.join("_", parts), String.join("\0", parts) + "\0" + definition);
    }

    /** What is not said adds nothing to a constraint's name, which earlier releases gave too. */
    static String said(@Nullable Object option) {
        return option == null ? "" : " " + option;
    }
}
