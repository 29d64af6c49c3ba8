package dev.rubric.internal.bridge;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.RelationField;
import dev.rubric.internal.value.BrokenRule;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a form needs to show a record's children and to refuse their rows. */
public final class FormAccess {
    private FormAccess() {}

    /** The relation as if it were an optional field: a nested value, a list of them, or a list of keys as text. */
    public static FieldDescriptor asField(RelationDescriptor relation) {
        return RelationField.of(relation);
    }

    /** The record, whose write may remove only these of the stored children, as if it had loaded just them. */
    public static SchemaRecord removingOnly(SchemaRecord record, String relation, List<SchemaRecord> removable) {
        ArrayRecord own = ArrayRecord.of(record);
        Children given = requireNonNull(own.children(relation));
        List<ArrayRecord> seen = removable.stream().map(ArrayRecord::of).toList();
        return own.withChildren(new Children(given.relation(), given.records(), given.refusal(), seen));
    }

    /** An error with the bundle's message of this key, which is a code such as {@code TYPE} or {@code TYPE.depth}. */
    public static ValidationError error(Schema schema, String path, String key, Map<String, Object> parameters) {
        BrokenRule brokenRule = new BrokenRule(key.split("\\.", -1)[0], key, parameters, null);
        return CompiledSchema.of(schema).fieldError(path, brokenRule, null);
    }

    /** The bundle's text of this key, about a title. */
    public static String caption(Schema schema, String key, String title, Locale locale) {
        return requireNonNull(SchemaAccess.message(CompiledSchema.of(schema).schemas(), key, locale))
                .replace("{title}", title);
    }
}
