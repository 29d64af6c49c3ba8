package dev.rubric.internal.message;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.PathSteps;
import dev.rubric.internal.value.BrokenRule;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a broken rule into the words of one language. */
record ErrorWording(BrokenRule brokenRule, MessageBundles messages, Locale locale) {
    private static final String ITEM = "TITLE.item";

    /** Ends the key of a message's form for a count of one. */
    private static final String SINGULAR = ".one";

    /** The message of an error at a path, or null where no bundle has one. A field's own comes before its rule's. */
    @Nullable
    String sentence(FieldError.Subject subject, String path) {
        String template = ownTemplate(subject);
        template = template != null ? template : messages.find(locale, keys());
        if (template == null) {
            return null;
        }
        // English words would spoil a translated sentence.
        boolean namesItems = MessageBundles.isBuiltIn(template, keys())
                || !MessageBundles.isBuiltIn(messages.find(locale, ITEM), List.of(ITEM));
        String title = subject.title(locale);
        Map<String, Object> words = words(namesItems ? titleAt(path, title) : title);
        if (brokenRule.key().equals(ErrorCodes.REFERENCE) && words.get("target") instanceof String schema) {
            words.put("target", requireNonNullElse(messages.find(locale, schema + ".title"), Names.titleCase(schema)));
        }
        return MessageBundles.fill(template, words);
    }

    /** The rule's general sentence about a name, or null where no bundle has the rule's key. */
    @Nullable
    String about(String name) {
        String template = messages.find(locale, keys());
        return template == null ? null : MessageBundles.fill(template, words(name));
    }

    /** Under a key such as {@code Owner.phone.FORMAT}, which serves for every variant of the code. */
    private @Nullable String ownTemplate(FieldError.Subject subject) {
        return Stream.concat(brokenRule.text() == null ? keys().stream() : Stream.empty(), Stream.of(brokenRule.code()))
                .distinct()
                .map(key -> subject.translated(key, locale))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private Map<String, Object> words(String subject) {
        Map<String, Object> words = new HashMap<>(brokenRule.parameters());
        words.put("title", subject);
        String kind = kind();
        if (kind != null) {
            words.putIfAbsent("kind", kind);
        }
        return words;
    }

    /** A field's title; where the path ends in indexes, as {@code tags[1]} does, that of the item. */
    private String titleAt(String path, String fieldTitle) {
        List<String> steps = PathSteps.steps(path.substring(path.lastIndexOf('.') + 1));
        String item = requireNonNullElse(messages.find(locale, ITEM), "{title}");
        String title = fieldTitle;
        for (int i = 1; i < steps.size() && PathSteps.isIndex(steps.get(i)); i++) {
            title = MessageBundles.fill(item, Map.of("number", Long.parseLong(steps.get(i)) + 1, "title", title));
        }
        return title;
    }

    /** The keys of the rule's message, the most exact first. */
    private List<String> keys() {
        String key = brokenRule.key();
        if (key.equals(ErrorCodes.UNIQUE + ".scoped")) {
            // The application's own wording of a duplicate serves for every unique key.
            return List.of(key, ErrorCodes.UNIQUE);
        }
        boolean one = brokenRule.parameters().values().stream()
                .anyMatch(value -> value instanceof Number count && count.doubleValue() == 1);
        return one ? List.of(key + SINGULAR, key) : List.of(key);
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
        return kind == null ? null : MessageBundles.fill(kind, brokenRule.parameters());
    }
}
