package dev.rubric.internal.message;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.rubric.Bytes;
import dev.rubric.ErrorCodes;
import dev.rubric.ValidationError;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A broken rule placed on a field.
 *
 * @param got the refused value as it may be shown; null where there is none, or the field is hidden
 */
public record FieldError(
        String field,
        int row,
        BrokenRule brokenRule,
        Subject subject,
        @Nullable String got) implements ValidationError, Json.Viewed {
    private static final int LONGEST_SHOWN = 100;

    /**
     * What messages call a field.
     *
     * @param keys what its own keys in a bundle start with, such as {@code Pet.typeId} and {@code Pet.type}
     */
    public record Subject(List<String> keys, String title, boolean hidden, MessageBundles messages)
            implements Serializable {
        /** The bundle's entry for it under a name such as {@code title}, {@code help} or {@code FORMAT}. */
        public @Nullable String translated(String name, Locale locale) {
            return messages.find(
                    locale, keys.stream().map(key -> key + "." + name).toList());
        }

        public String title(Locale locale) {
            return requireNonNullElse(translated("title", locale), title);
        }

        /** An error at the subject's own path. */
        public FieldError fieldError(BrokenRule brokenRule, @Nullable Object value) {
            return new FieldError(
                    "", NO_ROW, brokenRule, this, hidden ? null : shown(brokenRule, UncastValue.unwrap(value)));
        }
    }

    /** Any error as one of these, with its wording kept. */
    public static FieldError of(ValidationError error, MessageBundles messages) {
        if (error instanceof FieldError own) {
            return own;
        }
        BrokenRule brokenRule = new BrokenRule(error.code(), error.message(), error.parameters(), error.message());
        Subject unknown = new Subject(List.of(), "", false, messages);
        return new FieldError(error.field(), error.row(), brokenRule, unknown, null);
    }

    /** The same, one step further from the root: under a field's name, or an index such as {@code [2]}. */
    public FieldError under(String step) {
        String path = field.isEmpty() || step.isEmpty() || field.startsWith("[") ? step + field : step + "." + field;
        return new FieldError(path, row, brokenRule, subject, got);
    }

    public FieldError atRow(int index) {
        return new FieldError(field, index, brokenRule, subject, got);
    }

    /** The same, in the words of other bundles. */
    public FieldError wordedBy(MessageBundles messages) {
        Subject same = new Subject(subject.keys, subject.title, subject.hidden, messages);
        return new FieldError(field, row, brokenRule, same, got);
    }

    public FieldError withoutValue() {
        return new FieldError(field, row, brokenRule, subject, null);
    }

    @Override
    public String code() {
        return brokenRule.code();
    }

    @Override
    public Map<String, Object> parameters() {
        return brokenRule.parameters();
    }

    @Override
    public String message() {
        return message(subject.messages.locale());
    }

    @Override
    public String message(Locale locale) {
        String sentence = new ErrorWording(brokenRule, subject.messages, locale).sentence(subject, field);
        if (sentence == null) {
            return requireNonNullElse(brokenRule.text(), brokenRule.code());
        }
        return sentence.isEmpty() ? "" : Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1);
    }

    @Override
    public String explain() {
        String name = field.isEmpty() ? "it" : field;
        String butGot = got == null ? "" : " but got " + got;
        return switch (brokenRule.text() == null ? brokenRule.key() : "") {
            case ErrorCodes.REQUIRED -> name + " must be present";
            case ErrorCodes.UNIQUE -> name + (got == null ? "" : " " + got) + " is already used";
            case ErrorCodes.REFERENCE -> name + " does not point to an existing " + parameter("target");
            case ErrorCodes.ENUM ->
                name + " must be one of " + Literals.of(parameters().get("values")) + butGot;
            case ErrorCodes.MIN_LENGTH ->
                name + " must have length at least " + parameter("min") + " characters" + butGot;
            case ErrorCodes.MAX_LENGTH ->
                name + " must have length at most " + parameter("max") + " characters" + butGot;
            case ErrorCodes.MIN_ITEMS -> name + " must have length at least " + parameter("min") + " items" + butGot;
            case ErrorCodes.MAX_ITEMS -> name + " must have length at most " + parameter("max") + " items" + butGot;
            case ErrorCodes.FORMAT -> name + " must be a valid " + parameter("type") + butGot;
            case "FORMAT.pattern" -> name + " must match pattern " + Literals.quote(parameter("pattern")) + butGot;
            case "" -> name + " breaks the rule " + Literals.quote(message());
            default ->
                requireNonNullElse(new ErrorWording(brokenRule, subject.messages, Locale.ROOT).about(name), name)
                        + butGot;
        };
    }

    private String parameter(String name) {
        return MessageBundles.show(parameters().getOrDefault(name, ""));
    }

    private static @Nullable String shown(BrokenRule brokenRule, @Nullable Object value) {
        if (value instanceof String text) {
            if (brokenRule.key().equals(ErrorCodes.MIN_LENGTH)
                    || brokenRule.key().equals(ErrorCodes.MAX_LENGTH)) {
                return Integer.toString(text.codePointCount(0, text.length()));
            }
            return Literals.quote(text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text);
        } else if (value instanceof Collection<?> items) {
            return brokenRule.code().startsWith("M") ? Integer.toString(items.size()) : "a list";
        } else if (value instanceof Bytes bytes) {
            return bytes.length() + " bytes";
        } else if (value instanceof BigDecimal number) {
            return number.precision() > LONGEST_SHOWN ? number.precision() + " digits" : number.toString();
        }
        return value == null ? null : value instanceof Map ? "an object" : MessageBundles.show(value);
    }

    @JsonValue
    @Override
    public Map<String, Object> jsonView() {
        Map<String, Object> json = new LinkedHashMap<>();
        if (row != NO_ROW) {
            json.put("row", row);
        }
        json.put("field", field);
        json.put("code", code());
        json.put("message", message());
        return json;
    }

    @Override
    public String toString() {
        return (row == NO_ROW ? "" : "row " + row + ": ") + (field.isEmpty() ? "" : field + " ") + code() + ": "
                + message();
    }
}
