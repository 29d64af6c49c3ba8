package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.value.BrokenRule;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts a broken rule into the words of one language. */
record ErrorWording(BrokenRule brokenRule, Messages messages, Locale locale) {
    private static final String ITEM = "TITLE.item";

    /** The sentence about a subject, or null where no bundle has the rule's key. */
    @Nullable
    String about(String subject) {
        String template = messages.find(locale, key());
        if (template == null) {
            return null;
        }
        Map<String, Object> words = new HashMap<>(brokenRule.parameters());
        words.put("title", subject);
        String kind = kind();
        if (kind != null) {
            words.putIfAbsent("kind", kind);
        }
        return Messages.fill(template, words);
    }

    /** A field's title; where the path ends in indexes, as {@code tags[1]} does, that of the item. */
    String titleAt(String path, String fieldTitle) {
        // English words would spoil a translated sentence.
        if (messages.isOverridden(locale, key()) && !messages.isOverridden(locale, ITEM)) {
            return fieldTitle;
        }
        List<String> steps = Paths.steps(path.substring(path.lastIndexOf('.') + 1));
        String item = requireNonNullElse(messages.find(locale, ITEM), "{title}");
        String title = fieldTitle;
        for (int i = 1; i < steps.size() && Paths.isIndex(steps.get(i)); i++) {
            title = Messages.fill(item, Map.of("number", Long.parseLong(steps.get(i)) + 1, "title", title));
        }
        return title;
    }

    private String key() {
        String singular = brokenRule.key() + Messages.SINGULAR;
        boolean one = brokenRule.parameters().values().stream()
                .anyMatch(value -> value instanceof Number count && count.doubleValue() == 1);
        return one && messages.find(locale, singular) != null ? singular : brokenRule.key();
    }

    /** What the rule's type, coercer or format is called in plain words. */
    private @Nullable String kind() {
        Object type = brokenRule.parameters().get("type");
        if (type == null) {
            return null;
        }
        String general = brokenRule.key() + ".kind";
        String named = messages.find(locale, general + "." + type);
        String kind = named != null ? named : messages.find(locale, general);
        return kind == null ? null : Messages.fill(kind, brokenRule.parameters());
    }
}
