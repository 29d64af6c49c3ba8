package dev.rubric.internal.engine;

import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.ValueFreezer;
import dev.rubric.internal.value.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes input for a union, as a record of the variant that its tag names. */
record UnionInput(CompiledSchema schema, SchemaModel.Union union) {
    ArrayRecord take(Map<?, ?> input, RecordIntake intake) {
        Object given = RecordMaker.lookUp(input, union.tag());
        for (Map.Entry<Object, String> entry : union.variants().entrySet()) {
            CompiledSchema variant = schema.schemas().get(entry.getValue());
            Object tag = variant.field(union.tag()).take(given, intake);
            if (tag != null && Values.same(tag, entry.getKey())) {
                return variant.take(input, intake);
            }
        }
        BrokenRule brokenRule = given == null
                ? BrokenRule.REQUIRED
                : BrokenRule.notAmong(union.variants().keySet());
        return refused(input, brokenRule);
    }

    /** A record with no fields, which still shows the input. */
    private ArrayRecord refused(Map<?, ?> input, BrokenRule brokenRule) {
        CompiledSchemas schemas = schema.schemas();
        Map<String, @Nullable Object> shown = new LinkedHashMap<>();
        if (ValueFreezer.asGiven(input, schemas.settings().limits()) instanceof Map<?, ?> entries) {
            entries.forEach((key, value) -> shown.put((String) key, value));
        }
        CompiledField tag =
                schemas.get(union.variants().values().iterator().next()).field(union.tag());
        List<FieldError> errors = List.of(tag.fieldError(brokenRule, shown.get(union.tag())));
        return schema.unreadable(new RecordVerdict(true, false, errors, List.of(), shown));
    }
}
