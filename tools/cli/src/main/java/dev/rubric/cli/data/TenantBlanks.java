package dev.rubric.cli.data;

import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.FieldModel;
import org.jspecify.annotations.Nullable;

/** Blanks the tenant field of a stored row and of the rows that were read with it, so that any tenant can import them. */
final class TenantBlanks {
    private TenantBlanks() {}

    static ArrayRecord of(SchemaRecord row) {
        CompiledSchema schema = CompiledSchema.of(row.schema());
        ArrayRecord stored = ArrayRecord.of(row);
        @Nullable Object[] values = new Object[schema.compiledFields().size()];
        boolean[] read = new boolean[values.length];
        for (CompiledField field : schema.compiledFields()) {
            read[field.index()] = stored.isPresent(field.index());
            values[field.index()] = field.model().role() == FieldModel.Role.TENANT ? null : stored.slot(field.index());
        }
        Origin origin = (copy, relation) -> related(row, relation.name());
        return stored.isPartial() ? schema.storedPart(values, read, origin) : schema.stored(values, origin);
    }

    private static @Nullable Object related(SchemaRecord row, String name) {
        RelationDescriptor relation =
                row.schema().descriptor().findRelation(name).orElseThrow();
        if (relation.kind() == RelationDescriptor.Kind.HAS_MANY) {
            return new ListTable(
                    CompiledSchema.of(relation.target().schema()),
                    row.many(name).stream().map(TenantBlanks::of).toList());
        }
        SchemaRecord target = row.one(name);
        return target == null ? null : of(target);
    }
}
