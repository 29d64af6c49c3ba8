package dev.rubric.internal.message;

import dev.rubric.internal.value.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.ObjectOutputStream;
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
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Message templates: the application's {@code RubricMessages} bundle first, then ours. The files are read directly,
 * since {@link java.util.ResourceBundle} falls back to the JVM's locale and cannot be told not to in a named module.
 */
public final class MessageBundles implements Serializable {
    private static final long serialVersionUID = 1;

    /** Locales come from requests, so the cache is bounded. */
    private static final int MOST_LOCALES = 100;

    private static final Properties BUILT_IN = read(MessageBundles.class.getResourceAsStream("messages.properties"));

    private final Locale locale;
    private final transient @Nullable ClassLoader application;
    private final Map<Locale, List<Properties>> files = new ConcurrentHashMap<>();
    private transient volatile @Nullable BiFunction<String, Locale, @Nullable String> framework;

    public MessageBundles(Locale locale, @Nullable ClassLoader application) {
        this.locale = locale;
        this.application = application;
    }

    Locale locale() {
        return locale;
    }

    /** Adds the messages of a framework, which is started after the schemas. It answers null for a key that it lacks. */
    public void consult(BiFunction<String, Locale, @Nullable String> source) {
        framework = source;
    }

    public @Nullable String find(Locale wanted, String key) {
        return find(wanted, List.of(key));
    }

    /**
     * The first of these keys in the first bundle that has any. A translation comes before a default text, and of two
     * alike the framework's comes first.
     */
    @Nullable
    String find(Locale wanted, List<String> keys) {
        if (files.size() > MOST_LOCALES) {
            files.clear();
        }
        List<Properties> own = files.computeIfAbsent(wanted, this::load);
        BiFunction<String, Locale, @Nullable String> source = framework;
        String fallback = null;
        for (int i = 0; source != null && i < keys.size(); i++) {
            String text = source.apply(keys.get(i), wanted);
            if (text != null && !text.equals(source.apply(keys.get(i), Locale.ROOT))) {
                return text;
            }
            fallback = fallback != null ? fallback : text;
        }
        String found = first(own.get(0), keys);
        found = found != null ? found : first(own.get(1), keys);
        found = found != null ? found : fallback;
        found = found != null ? found : first(own.get(2), keys);
        return found != null ? found : first(BUILT_IN, keys);
    }

    /** False for a text of the application's, which may be in another language than ours. */
    static boolean isBuiltIn(@Nullable String text, List<String> keys) {
        return Objects.equals(text, first(BUILT_IN, keys));
    }

    private static @Nullable String first(Properties file, List<String> keys) {
        for (String key : keys) {
            String text = file.getProperty(key);
            if (text != null) {
                return text;
            }
        }
        return null;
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

    /** A value as a message shows it. */
    public static String show(Object parameter) {
        if (parameter instanceof List<?> values) {
            return values.stream().map(MessageBundles::show).collect(Collectors.joining(", "));
        } else if (parameter instanceof Double number && Math.abs(number) < 1e15) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        return Values.text(parameter);
    }

    /** A copy has no class loader, so it takes the files of its own locale along. */
    private void writeObject(ObjectOutputStream out) throws IOException {
        files.computeIfAbsent(locale, this::load);
        out.defaultWriteObject();
    }

    /** The files of the country, of the language and of the default texts. */
    private List<Properties> load(Locale wanted) {
        String language = "_" + wanted.getLanguage();
        return Stream.of(language + "_" + wanted.getCountry(), language, "")
                .map(suffix -> read(
                        application == null || !suffix.matches("\\w*")
                                ? null
                                : application.getResourceAsStream("RubricMessages" + suffix + ".properties")))
                .toList();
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
