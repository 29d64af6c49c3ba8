package dev.rubric.internal.engine;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.value.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Message templates: the application's {@code RubricMessages} bundle first, then ours. The files are read directly,
 * since {@link java.util.ResourceBundle} falls back to the JVM's locale and cannot be told not to in a named module.
 */
public final class Messages implements Serializable {
    private static final long serialVersionUID = 1;

    /** Locales come from requests, so the cache is bounded. */
    private static final int MOST_LOCALES = 100;

    /** Ends the key of a message's form for a count of one. */
    static final String SINGULAR = ".one";

    private static final Properties BUILT_IN = read(Messages.class.getResourceAsStream("messages.properties"));

    private final Locale locale;
    private final transient @Nullable ClassLoader application;
    private final Map<Locale, Properties> templates = new ConcurrentHashMap<>();

    public Messages(Locale locale, @Nullable ClassLoader application) {
        this.locale = locale;
        this.application = application;
    }

    Locale locale() {
        return locale;
    }

    /** The first of these keys that a bundle has. */
    public @Nullable String find(Locale wanted, String key) {
        if (templates.size() > MOST_LOCALES) {
            templates.clear();
        }
        return templates.computeIfAbsent(wanted, this::load).getProperty(key);
    }

    /** Whether the text under this key is the application's, so that it may be in another language than ours. */
    boolean isOverridden(Locale wanted, String key) {
        return !Objects.equals(find(wanted, key), BUILT_IN.getProperty(key));
    }

    /** Fills each {@code {name}} once; what is filled in is never read as a template. */
    static String fill(String template, Map<String, ?> parameters) {
        StringBuilder text = new StringBuilder();
        int done = 0;
        for (int open = template.indexOf('{'); open >= 0; open = template.indexOf('{', open + 1)) {
            int close = template.indexOf('}', open);
            String name = close < 0 ? "" : template.substring(open + 1, close);
            Object value = parameters.get(name);
            if (value != null) {
                text.append(template, done, open).append(show(value));
                done = close + 1;
            }
        }
        return text.append(template, done, template.length()).toString();
    }

    static String show(Object parameter) {
        if (parameter instanceof List<?> values) {
            return values.stream().map(Messages::show).collect(Collectors.joining(", "));
        } else if (parameter instanceof Double number && Math.abs(number) < 1e15) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        return Values.text(parameter);
    }

    private Properties load(Locale wanted) {
        Properties found = new Properties();
        found.putAll(BUILT_IN);
        if (application != null) {
            String language = "_" + wanted.getLanguage();
            for (String suffix : List.of("", language, language + "_" + wanted.getCountry())) {
                if (suffix.matches("\\w*")) {
                    Properties own = read(application.getResourceAsStream("RubricMessages" + suffix + ".properties"));
                    // A message that is replaced takes its singular form with it.
                    own.keySet().forEach(key -> found.remove(key + SINGULAR));
                    // The application's own wording of a clash serves for every key, unless it has one for those with a
                    // scope.
                    if (own.containsKey(ErrorCodes.UNIQUE)) {
                        own.putIfAbsent(ErrorCodes.UNIQUE + ".scoped", own.get(ErrorCodes.UNIQUE));
                    }
                    found.putAll(own);
                }
            }
        }
        return found;
    }

    private static Properties read(@Nullable InputStream file) {
        Properties templates = new Properties();
        if (file != null) {
            try (Reader reader = new InputStreamReader(file, StandardCharsets.UTF_8)) {
                templates.load(reader);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return templates;
    }
}
