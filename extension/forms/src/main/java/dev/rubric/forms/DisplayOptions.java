package dev.rubric.forms;

import dev.rubric.internal.bridge.CanonicalValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * How a form is shown, apart from what it holds.
 *
 * @param options labels by value, by the path of a field without its indexes
 */
record DisplayOptions(Locale locale, String idPrefix, Map<String, Map<String, String>> options) {
    DisplayOptions withOptions(String path, Map<?, ?> labels) {
        Map<String, String> texts = new LinkedHashMap<>();
        labels.forEach((value, label) -> texts.put(CanonicalValues.text(value), String.valueOf(label)));
        Map<String, Map<String, String>> all = new HashMap<>(options);
        all.put(withoutIndexes(path), texts);
        return new DisplayOptions(locale, idPrefix, all);
    }

    Map<String, String> optionsOf(String path) {
        return options.getOrDefault(withoutIndexes(path), Map.of());
    }

    private static String withoutIndexes(String path) {
        return path.replaceAll("\\[\\d+]", "");
    }
}
