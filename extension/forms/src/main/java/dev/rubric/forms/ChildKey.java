package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.KeyDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a page tells one child from its siblings.
 *
 * @param fields the child's primary key, less what refers to the parent
 */
record ChildKey(List<FieldDescriptor> fields) {
    /** Carries a key that is not generated. That key's own fields cannot, since a new row has them too. */
    private static final String NATURAL = "_key";

    static ChildKey of(RelationDescriptor relation) {
        List<String> parent = parentFields(relation);
        return new ChildKey(relation.target().primaryKey().map(KeyDescriptor::fields).orElse(List.of()).stream()
                .filter(field -> !parent.contains(field.name()))
                .toList());
    }

    /** The child's fields that refer to its parent. A form neither shows nor reads them. */
    static List<String> parentFields(RelationDescriptor relation) {
        return relation.foreignKey().stream().map(FieldDescriptor::name).toList();
    }

    boolean isGenerated() {
        return fields.size() == 1 && fields.get(0).role() == FieldDescriptor.Role.GENERATED_KEY;
    }

    /** The name of the hidden input that carries it. */
    String parameter() {
        return isGenerated() ? fields.get(0).name() : NATURAL;
    }

    /** That input's value; null for a child that has no key yet. */
    @Nullable
    String text(SchemaRecord child) {
        return text(field -> RecordAccess.held(child, field.name()));
    }

    /** The key that a row's own fields spell; null if they spell none. */
    @Nullable
    String typed(PostedValues row) {
        return text(field -> SchemaAccess.cast(field, row.field(field.name()).text()));
    }

    private @Nullable String text(Function<FieldDescriptor, @Nullable Object> valueOf) {
        List<Object> values = new ArrayList<>();
        for (FieldDescriptor field : fields) {
            Object value = valueOf.apply(field);
            if (value == null || UncastValues.isUncast(value)) {
                return null;
            }
            values.add(value);
        }
        return isGenerated() ? CanonicalValues.text(values.get(0)) : CanonicalValues.json(values);
    }
}
