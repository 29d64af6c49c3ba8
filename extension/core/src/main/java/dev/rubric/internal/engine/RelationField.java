package dev.rubric.internal.engine;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;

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
        return new FieldDescription(
                FieldModel.synthetic(relation.name(), value, false),
                null,
                name -> relation.target(),
                CompiledSchema.of(relation.target().schema()).schemas().settings());
    }
}
