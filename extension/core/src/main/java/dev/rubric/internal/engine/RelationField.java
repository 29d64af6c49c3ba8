package dev.rubric.internal.engine;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.internal.model.ColumnTraits;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import java.util.Map;

/** Describes a relation as the field that it looks like in input. */
public final class RelationField {
    private RelationField() {}

    /** A nested value, a list of them, or for a {@code through} relation a list of keys as text. */
    public static FieldDescriptor of(RelationDescriptor relation) {
        ValueModel item = ValueModel.of(
                relation.through().isPresent()
                        ? Scalar.STRING
                        : new Type.Nested(relation.target().name()));
        ValueModel value = relation.kind() == RelationDescriptor.Kind.HAS_MANY
                ? ValueModel.of(new Type.ListOf(item, false, false))
                : item;
        FieldModel field = new FieldModel(
                relation.name(),
                value,
                false,
                null,
                false,
                FieldModel.Role.DATA,
                "",
                null,
                Map.of(),
                ColumnTraits.NONE,
                null);
        return new FieldDescription(
                field,
                null,
                name -> relation.target(),
                CompiledSchema.of(relation.target().schema()).schemas().settings());
    }
}
