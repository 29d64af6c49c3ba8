package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.Schema;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Ties an application's labels to the values that a field's control holds. */
final class OptionLabels {
    private OptionLabels() {}

    static DisplayOptions add(DisplayOptions display, Schema schema, String path, Map<?, ?> labels) {
        List<String> steps = PostedValues.steps(path);
        FormPart place = FormPart.root(schema, null, null, new PostedValues());
        for (String step : steps) {
            place = place.model().type() == ValueType.LIST && !PostedValues.isIndex(step)
                    ? place.at("0").at(step)
                    : place.at(step);
        }
        OwnedPart owned = place.owned();
        if (owned != null && owned.isLinks()) {
            Map<String, Object> byChoice = new LinkedHashMap<>();
            LinkChoices links = new LinkChoices(place.owner(), owned.relation());
            labels.forEach((key, label) -> byChoice.put(links.text(key), label));
            return display.withOptions(place.name(), byChoice);
        }
        FieldDescriptor field = place.field();
        boolean ofList = field.type() == ValueType.LIST;
        Map<Object, Object> byValue = new LinkedHashMap<>();
        boolean converts = place.itemModel().applicationType().isPresent();
        labels.forEach((value, label) -> {
            // A control holds the base value of an application's type.
            Object base = converts ? SchemaAccess.cast(field, ofList ? List.of(value) : value) : value;
            Object one = converts && ofList && base instanceof List<?> items ? items.get(0) : base;
            byValue.put(one == null || UncastValues.isUncast(one) ? value : one, label);
        });
        return display.withOptions(place.name(), byValue);
    }
}
