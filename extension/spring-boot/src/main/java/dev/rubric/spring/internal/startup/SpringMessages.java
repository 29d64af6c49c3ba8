package dev.rubric.spring.internal.startup;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;

/** The application's {@link MessageSource}, read as templates with names in braces. */
public record SpringMessages(MessageSource source) {
    public @Nullable String find(String key, Locale locale) {
        String text;
        try {
            // With no arguments, Spring does not read the text as a MessageFormat.
            text = source.getMessage(key, null, null, locale);
        } catch (IllegalArgumentException notAFormat) {
            throw new IllegalStateException(
                    "The MessageSource cannot format the message " + key + ". With always-use-message-format, put a"
                            + " placeholder in single quotes, as in '{title}'",
                    notAFormat);
        }
        // With use-code-as-default-message, that is how it says that it has none.
        return key.equals(text) ? null : text;
    }
}
