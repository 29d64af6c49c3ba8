package dev.rubric.internal.load;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.Behaviour;
import dev.rubric.Declaration;
import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.message.MessageBundles;
import dev.rubric.internal.resolve.ApplicationTypes;
import dev.rubric.internal.resolve.ResolvedSchema;
import dev.rubric.internal.resolve.Resolver;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Parser;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.value.ApplicationType;
import dev.rubric.internal.value.Coercers;
import dev.rubric.internal.value.Formats;
import dev.rubric.internal.value.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The builder behind {@link Schemas#builder}: reads, resolves, compiles, and reports every mistake at once. */
public final class SchemaLoader implements Schemas.Builder {
    private final List<Input> inputs = new ArrayList<>();
    private final List<CompiledSchemas.Attachment> attachments = new ArrayList<>();
    private final Map<String, Function<Object, @Nullable Object>> coercers = new TreeMap<>(Coercers.BUILT_IN);
    private final Map<String, Predicate<String>> formats = new TreeMap<>(Formats.BUILT_IN);
    private final Map<String, ApplicationType> types = new TreeMap<>();
    private ClassLoader loader =
            requireNonNullElse(Thread.currentThread().getContextClassLoader(), SchemaLoader.class.getClassLoader());
    private Predicate<String> tolerated = name -> false;
    private ZoneId zone = ZoneOffset.UTC;
    private Clock clock = Clock.systemUTC();
    private Locale locale = Locale.US;
    private Limits limits = Limits.defaults();
    private @Nullable String unit;

    private interface Input {
        void addTo(SchemaFiles files) throws IOException;
    }

    /** For a tool that runs without the application: coercers and formats of these names may be unregistered. */
    public SchemaLoader tolerating(Predicate<String> names) {
        tolerated = names;
        return this;
    }

    /** As {@link Schemas#inUnit}, though no schema need be in it. Null is the default unit. */
    public SchemaLoader unit(@Nullable String name) {
        unit = name;
        return this;
    }

    @Override
    public SchemaLoader path(Path path) {
        inputs.add(files -> files.addPath(path));
        return this;
    }

    @Override
    public SchemaLoader classpath(String location) {
        return classpath(location, loader);
    }

    @Override
    public SchemaLoader classpath(String location, ClassLoader from) {
        loader = from;
        inputs.add(files -> files.addClasspath(location, from));
        return this;
    }

    @Override
    public SchemaLoader text(String fileName, String text) {
        inputs.add(files -> files.addText(fileName, text));
        return this;
    }

    @Override
    public SchemaLoader declare(Declaration... declarations) {
        for (Declaration declaration : declarations) {
            text("<" + declaration.name() + ">", declaration.toString());
        }
        return this;
    }

    @Override
    public SchemaLoader behaviour(String schema, Consumer<Behaviour> behaviour) {
        attachments.add(new CompiledSchemas.Attachment(schema, behaviour));
        return this;
    }

    @Override
    public SchemaLoader coercer(String name, Function<Object, @Nullable Object> coercer) {
        coercers.put(name, coercer);
        return this;
    }

    @Override
    public SchemaLoader format(String name, Predicate<String> format) {
        formats.put(name, format);
        return this;
    }

    @Override
    @SuppressWarnings("unchecked") // A conversion that is given the wrong class throws, and so refuses the value.
    public <B, T> SchemaLoader type(
            String name, String base, Class<T> javaType, Function<B, @Nullable T> fromBase, Function<T, B> toBase) {
        types.put(
                name,
                new ApplicationType(
                        name,
                        ApplicationTypes.baseOf(name, base),
                        javaType,
                        value -> fromBase.apply((B) value),
                        value -> toBase.apply(javaType.cast(value))));
        return this;
    }

    /** For a tool that runs without the application: values of this type are taken as those of its base. */
    public SchemaLoader assumingType(String name, String base) {
        types.put(name, ApplicationType.assumed(name, ApplicationTypes.baseOf(name, base)));
        return this;
    }

    @Override
    public SchemaLoader zone(ZoneId zone) {
        this.zone = zone;
        return this;
    }

    @Override
    public SchemaLoader clock(Clock clock) {
        this.clock = clock;
        return this;
    }

    @Override
    public SchemaLoader locale(Locale locale) {
        this.locale = locale;
        return this;
    }

    @Override
    public SchemaLoader maxDepth(int levels) {
        limits = new Limits(levels, limits.bytes(), limits.digits());
        return this;
    }

    @Override
    public SchemaLoader maxBytes(int bytes) {
        limits = new Limits(limits.depth(), bytes, limits.digits());
        return this;
    }

    @Override
    public SchemaLoader maxDigits(int digits) {
        limits = new Limits(limits.depth(), limits.bytes(), digits);
        return this;
    }

    @Override
    public CompiledSchemas build() {
        Mistakes mistakes = new Mistakes();
        CompiledSchemas schemas = compile(read(mistakes), mistakes);
        if (mistakes.count() > 0) {
            throw refusal(mistakes.entries());
        }
        return schemas;
    }

    /** The syntax of every input, in whichever notation. */
    public List<Syntax.Item> read(Mistakes mistakes) {
        Map<String, Notation> notations = notationsByEnding();
        SchemaFiles files = new SchemaFiles(
                name -> ending(name).equals(".schema") || notations.containsKey(ending(name)), limits, mistakes);
        try {
            for (Input input : inputs) {
                input.addTo(files);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        List<Syntax.Item> items = new ArrayList<>();
        for (Source source : files.sources()) {
            Notation notation = notations.get(ending(source.file()));
            items.addAll(
                    notation == null
                            ? Parser.parse(source, limits, mistakes)
                            : notation.read(source, limits, mistakes));
        }
        return items;
    }

    private static Map<String, Notation> notationsByEnding() {
        Map<String, Notation> notations = new HashMap<>();
        ServiceLoader.load(Notation.class, Notation.class.getClassLoader())
                .forEach(notation -> notation.extensions().forEach(ending -> notations.put(ending, notation)));
        return notations;
    }

    private static String ending(String file) {
        return file.substring(Math.max(0, file.lastIndexOf('.'))).toLowerCase(Locale.ROOT);
    }

    /** Schemas that are fit for use only if no mistake was added. */
    public CompiledSchemas compile(List<Syntax.Item> items, Mistakes mistakes) {
        Settings settings = new Settings(
                zone,
                clock,
                locale,
                limits,
                new TreeMap<>(coercers),
                new TreeMap<>(formats),
                new TreeMap<>(types),
                tolerated);
        List<ResolvedSchema> resolved = Resolver.resolve(items, settings, mistakes);
        CompiledSchemas schemas = new CompiledSchemas(
                resolved,
                mistakes.isSound() ? List.copyOf(attachments) : List.of(),
                settings,
                new MessageBundles(locale, loader),
                unit);
        resolved.forEach(schema -> schema.defaults()
                .forEach((field, at) ->
                        checkDefault(schemas.get(schema.model().name()).field(field), at, mistakes)));
        return schemas;
    }

    private static void checkDefault(CompiledField field, Position at, Mistakes mistakes) {
        List<FieldError> errors = field.defaultErrors();
        if (!errors.isEmpty()) {
            mistakes.add(
                    at,
                    "this default fails its own field: " + errors.get(0).explain(),
                    "change the default or the rule");
        }
    }

    public static DeclarationException refusal(List<Mistakes.Entry> entries) {
        Map<String, Notation> notations = notationsByEnding();
        return new DeclarationException(entries.stream()
                .map(entry -> {
                    Notation notation = notations.get(ending(entry.at().source().file()));
                    return notation == null ? entry : notation.reword(entry);
                })
                .map(entry -> new DeclarationException.Mistake(
                        entry.at().source().file(),
                        entry.at().line(),
                        entry.at().column(),
                        entry.problem(),
                        entry.fix(),
                        entry.at().excerpt()))
                .toList());
    }
}
