package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.Behaviour;
import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.internal.document.JsonSchemas;
import dev.rubric.internal.document.MermaidDiagram;
import dev.rubric.internal.message.MessageBundles;
import dev.rubric.internal.resolve.ApplicationTypes;
import dev.rubric.internal.resolve.ResolvedSchema;
import dev.rubric.internal.syntax.Printer;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A set of compiled schemas. It is filled while it is made, and only read afterwards. */
public final class CompiledSchemas implements Schemas {
    private final List<ResolvedSchema> declared;
    private final List<Attachment> attachments;
    private final Settings settings;
    private final MessageBundles messages;
    private final @Nullable String unit;
    private final @Nullable CompiledSchemas original;
    private final Map<String, CompiledSchema> schemas = new LinkedHashMap<>();

    public record Attachment(String schema, Consumer<Behaviour> behaviour) {}

    public CompiledSchemas(
            List<ResolvedSchema> declared,
            List<Attachment> attachments,
            Settings settings,
            MessageBundles messages,
            @Nullable String unit) {
        this(declared, attachments, settings, messages, unit, null);
        LoadedSchemas.add(this);
    }

    private CompiledSchemas(
            List<ResolvedSchema> declared,
            List<Attachment> attachments,
            Settings settings,
            MessageBundles messages,
            @Nullable String unit,
            @Nullable CompiledSchemas original) {
        this.original = original;
        this.unit = unit;
        this.declared = declared;
        this.attachments = attachments;
        this.settings = settings;
        this.messages = messages;
        Map<String, ResolvedSchema> byName = new LinkedHashMap<>();
        declared.forEach(resolved -> byName.put(resolved.model().name(), resolved));
        for (Attachment attachment : attachments) {
            if (!byName.containsKey(attachment.schema)) {
                throw unknown(attachment.schema, byName.keySet());
            }
        }
        Map<String, AttachedBehaviour> attached = new HashMap<>();
        byName.forEach((name, resolved) ->
                schemas.put(name, new CompiledSchema(this, resolved, attach(name, byName, attached), null)));
    }

    private CompiledSchemas(CompiledSchemas base, Map<String, CompiledSchema> more) {
        this.declared = base.declared;
        this.attachments = base.attachments;
        this.settings = base.settings;
        this.messages = base.messages;
        this.unit = base.unit;
        this.original = base.original();
        schemas.putAll(base.schemas);
        more.forEach(schemas::putIfAbsent);
    }

    /** A field's behaviour follows it from a mixin or a source schema. */
    private AttachedBehaviour attach(
            String name, Map<String, ResolvedSchema> byName, Map<String, AttachedBehaviour> done) {
        AttachedBehaviour known = done.get(name);
        if (known != null) {
            return known;
        }
        ResolvedSchema resolved = requireNonNull(byName.get(name));
        AttachedBehaviour attached = new AttachedBehaviour(resolved.model());
        for (String lender : new LinkedHashSet<>(resolved.lenders().values())) {
            attached.inherit(
                    attach(lender, byName, done),
                    field -> lender.equals(resolved.lenders().get(field)));
        }
        attachments.stream().filter(one -> one.schema.equals(name)).forEach(one -> one.behaviour.accept(attached));
        done.put(name, attached);
        return attached;
    }

    public static CompiledSchemas of(Schemas schemas) {
        return (CompiledSchemas) schemas;
    }

    /** These schemas and those that a schema of another set nests. */
    CompiledSchemas seeing(CompiledSchema other) {
        Map<String, CompiledSchema> nested = new HashMap<>();
        for (CompiledSchema theirs : other.nestedSchemas().toList()) {
            String name = theirs.name();
            nested.put(name, theirs);
            if (schemas.containsKey(name) && !get(name).model().equals(theirs.model())) {
                throw new IllegalArgumentException(
                        "The two schemas each have their own " + name + "; load them together");
            }
        }
        return schemas.keySet().containsAll(nested.keySet()) ? this : new CompiledSchemas(this, nested);
    }

    /** The schemas that these were copied from with no change to their records, as for a persistence unit; else these. */
    CompiledSchemas original() {
        return original == null ? this : original;
    }

    /** All that decides what a record means and that another JVM can compare. Of code, that is only where it is. */
    String outline() {
        Map<String, String> texts = new TreeMap<>();
        schemas.forEach((name, schema) ->
                texts.put(name, schema.print() + schema.attached().outline()));
        return List.of(
                        texts,
                        settings.zone(),
                        settings.locale(),
                        settings.coercers().keySet(),
                        settings.formats().keySet(),
                        settings.types().keySet())
                .toString();
    }

    /** Whether the two were given the very same functions, or none. */
    boolean runsSameCode(CompiledSchemas other) {
        return attachments.equals(other.attachments)
                && settings.coercers().equals(other.settings.coercers())
                && settings.formats().equals(other.settings.formats())
                && settings.types().equals(other.settings.types())
                && settings.clock().equals(other.settings.clock())
                && settings.limits().equals(other.settings.limits());
    }

    @Override
    public AutoCloseable useForDeserialization() {
        return LoadedSchemas.use(this);
    }

    public Settings settings() {
        return settings;
    }

    public MessageBundles messages() {
        return messages;
    }

    /** The schemas that have a key or are views, in the order declared. The {@code @external} ones are among them. */
    public List<CompiledSchema> entities() {
        return schemas.values().stream().filter(Schema::isEntity).toList();
    }

    @Override
    public CompiledSchema get(String name) {
        CompiledSchema schema = schemas.get(name);
        if (schema == null) {
            throw unknown(name, schemas.keySet());
        }
        return schema;
    }

    private static IllegalArgumentException unknown(String name, Set<String> known) {
        return new IllegalArgumentException("There is no schema `" + name + "`; " + Spelling.suggest(name, known));
    }

    @Override
    public Optional<Schema> find(String name) {
        return Optional.ofNullable(schemas.get(name));
    }

    @Override
    public List<Schema> all() {
        return List.copyOf(schemas.values());
    }

    @Override
    public Schemas with(String schema, Consumer<Behaviour> behaviour) {
        List<Attachment> more = new ArrayList<>(attachments);
        more.add(new Attachment(schema, behaviour));
        return new CompiledSchemas(declared, more, settings, messages, unit);
    }

    @Override
    public CompiledSchemas inUnit(String name) {
        Set<String> known = new TreeSet<>();
        entities()
                .forEach(entity -> Optional.ofNullable(
                                entity.model().requireEntity().unit())
                        .ifPresent(known::add));
        if (!known.contains(name)) {
            throw new IllegalArgumentException("No schema has @unit(\"" + name + "\"); "
                    + (known.isEmpty() ? "add it to those that live there" : Spelling.suggest(name, known)));
        }
        return name.equals(unit)
                ? this
                : new CompiledSchemas(declared, attachments, settings, messages, name, original());
    }

    /** The persistence unit whose tables are meant; null for the default one. */
    public @Nullable String unit() {
        return unit;
    }

    public boolean isInUnit(CompiledSchema entity) {
        return Objects.equals(unit, entity.model().requireEntity().unit());
    }

    @Override
    public String print() {
        return Printer.print(declared.stream().map(ResolvedSchema::syntax).toList());
    }

    /** As {@link #print}, as text that loads without the application's own types. */
    public String printWithBaseTypes() {
        return Printer.print(declared.stream()
                .map(schema -> ApplicationTypes.withBaseTypes(schema.syntax(), settings.types()))
                .toList());
    }

    /** What writes one JSON Schema or OpenAPI document about these schemas. */
    public JsonSchemas jsonSchemas() {
        return new JsonSchemas(name -> get(name).documented());
    }

    @Override
    public String openApi() {
        return Json.writeIndented(jsonSchemas().openApi(schemas.keySet()));
    }

    @Override
    public String diagram() {
        return MermaidDiagram.of(entities().stream().map(CompiledSchema::model).toList());
    }

    @Override
    public String toString() {
        return "Schemas" + schemas.keySet();
    }
}
