package dev.rubric.internal.document;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Values;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Describes schemas in JSON Schema 2020-12, as plain maps. An instance makes one document. */
public final class JsonSchemas {
    private static final String COMPONENTS = "#/components/schemas/";

    private final Function<String, DocumentedSchema> schemas;
    private final Map<String, Object> definitions = new LinkedHashMap<>();
    private final Deque<String> pending = new ArrayDeque<>();

    /** The owned relations whose children are defined, by a name that no schema can have. */
    private final Map<String, Relation> children = new HashMap<>();

    private String prefix = COMPONENTS;
    private String root = "";

    public JsonSchemas(Function<String, DocumentedSchema> schemas) {
        this.schemas = schemas;
    }

    public Map<String, Object> document(DocumentedSchema schema) {
        prefix = "#/$defs/";
        root = schema.model().name();
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("$schema", "https://json-schema.org/draft/2020-12/schema");
        document.putAll(describe(schema));
        if (!definePending().isEmpty()) {
            document.put("$defs", definitions);
        }
        return document;
    }

    /** OpenAPI components by name: these schemas, and all that they hold. */
    public Map<String, Object> components(Collection<String> names) {
        names.forEach(this::reference);
        return definePending();
    }

    public Map<String, Object> openApi(Collection<String> names) {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("openapi", "3.1.0");
        document.put("info", new TreeMap<>(Map.of("title", "Schemas", "version", "1")));
        document.put("paths", Map.of());
        document.put("components", Map.of("schemas", components(names)));
        return document;
    }

    private Map<String, Object> definePending() {
        while (!pending.isEmpty()) {
            String name = pending.poll();
            Relation owned = children.get(name);
            definitions.put(name, owned == null ? describe(schemas.apply(name)) : describeChild(name, owned));
        }
        return definitions;
    }

    private String reference(String name) {
        if (name.equals(root)) {
            return "#";
        } else if (definitions.putIfAbsent(name, Map.of()) == null) {
            pending.add(name);
        }
        return prefix + URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    private Map<String, Object> describe(DocumentedSchema schema) {
        SchemaModel model = schema.model();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("title", model.name());
        if (model.enumeration() != null) {
            json.putAll(ValueSchema.of(ValueModel.of(model.enumeration()), false, this::reference));
            return json;
        }
        json.put("type", "object");
        SchemaModel.Union union = model.union();
        if (union != null) {
            Map<String, String> mapping = new LinkedHashMap<>();
            union.variants().forEach((tag, variant) -> mapping.put(Values.text(tag), reference(variant)));
            json.put(
                    "properties",
                    Map.of(
                            union.tag(),
                            Map.of("enum", List.copyOf(union.variants().keySet()))));
            json.put("required", List.of(union.tag()));
            json.put(
                    "oneOf",
                    mapping.values().stream()
                            .map(target -> Map.of("$ref", target))
                            .toList());
            json.put("discriminator", new TreeMap<>(Map.of("propertyName", union.tag(), "mapping", mapping)));
            return json;
        }
        Map<String, Object> properties = new LinkedHashMap<>();
        EntityModel entity = model.entity();
        boolean isView = entity != null && entity.view();
        model.fields().forEach(field -> properties.put(field.name(), property(schema, field, isView)));
        schema.derived().forEach(name -> properties.put(name, Map.of("readOnly", true)));
        if (entity != null) {
            entity.ownedRelations().forEach(relation -> properties.put(relation.name(), property(model, relation)));
        }
        json.put("properties", properties);
        List<String> required = required(model);
        if (!required.isEmpty()) {
            json.put("required", required);
        }
        Stream.concat(model.checks().stream().map(SchemaModel.Check::message), schema.rules().stream())
                .forEach(message -> ValueSchema.note(json, "Rule: " + message + "."));
        return json;
    }

    private Map<String, Object> property(SchemaModel owner, Relation relation) {
        EntityModel.Through through = relation.through();
        Map<String, Object> item = through == null ? child(owner, relation) : link(relation, through);
        Map<String, Object> json = new LinkedHashMap<>();
        if (relation.kind() == Relation.Kind.HAS_MANY) {
            json.put("type", "array");
            json.put("items", item);
            ValueSchema.note(json, "Replaces the stored list. Leave it out to keep that.");
        } else {
            json.put("anyOf", List.of(item, Map.of("type", "null")));
            ValueSchema.note(json, "Null removes the stored one. Leave it out to keep that.");
        }
        return json;
    }

    private Map<String, Object> child(SchemaModel owner, Relation relation) {
        String name = owner.name() + "." + relation.name();
        children.put(name, relation);
        return Map.of("$ref", reference(name));
    }

    /** A target's key; or the target with its key, as a stored record shows it. */
    private Map<String, Object> link(Relation relation, EntityModel.Through through) {
        SchemaModel target = schemas.apply(relation.target()).model();
        Map<String, Object> parts = new LinkedHashMap<>();
        through.referred()
                .forEach(field ->
                        parts.put(field, ValueSchema.of(target.field(field).value(), false, this::reference)));
        List<Object> values = List.copyOf(parts.values());
        int size = values.size();
        Object key = size == 1
                ? values.get(0)
                : new TreeMap<>(Map.of("type", "array", "prefixItems", values, "minItems", size, "maxItems", size));
        Object whole = new TreeMap<>(Map.of("type", "object", "properties", parts, "required", through.referred()));
        return Map.of("anyOf", List.of(key, whole));
    }

    /** It takes the fields that refer to its parent from there. With its generated key, it is a patch. */
    private Map<String, Object> describeChild(String name, Relation relation) {
        DocumentedSchema schema = schemas.apply(relation.target());
        Map<String, Object> json = describe(schema);
        json.put("title", name);
        Map<Object, Object> properties = new LinkedHashMap<>((Map<?, ?>) requireNonNull(json.get("properties")));
        List<Object> ways = new ArrayList<>();
        for (String key : schema.model().requireEntity().key()) {
            FieldModel field = schema.model().field(key);
            Map<String, Object> writable = property(schema, field, false);
            writable.remove("readOnly");
            properties.put(key, writable);
            if (field.mayBeGenerated() && !relation.fields().contains(key)) {
                Map<String, Object> present = Map.of(key, Map.of("not", Map.of("type", "null")));
                ways.add(new TreeMap<>(Map.of("required", List.of(key), "properties", present)));
            }
        }
        relation.fields().forEach(properties::remove);
        json.put("properties", properties);
        json.remove("required");
        List<String> required = required(schema.model()).stream()
                .filter(field -> !relation.fields().contains(field))
                .toList();
        if (!required.isEmpty()) {
            ways.add(0, Map.of("required", required));
            json.putAll(ways.size() == 1 ? Map.of("required", required) : Map.of("anyOf", ways));
        }
        return json;
    }

    private static List<String> required(SchemaModel model) {
        return model.fields().stream()
                .filter(JsonSchemas::isNeeded)
                .map(FieldModel::name)
                .toList();
    }

    private static boolean isNeeded(FieldModel field) {
        return field.required() && field.defaultValue() == null;
    }

    private Map<String, Object> property(DocumentedSchema schema, FieldModel model, boolean isInView) {
        Map<String, Object> json = new LinkedHashMap<>();
        if (model.metadata().get("title") instanceof String title) {
            json.put("title", title);
        }
        json.putAll(ValueSchema.of(model.value(), !isNeeded(model), this::reference));
        if (model.metadata().get("help") instanceof String help) {
            ValueSchema.note(json, help);
        }
        if (model.isFilledByDatabase() && !model.isGenerated()) {
            ValueSchema.note(json, "The database fills it when it is left out.");
        }
        if (schema.transformed().contains(model.name())) {
            ValueSchema.note(json, "Worked out from the input.");
        }
        Object fixed = model.defaultValue() == FieldModel.Default.NOW
                ? null
                : schema.defaults().apply(model.name());
        if (fixed != null) {
            json.put("default", requireNonNull(Json.readStored(Json.write(fixed))));
        }
        if (model.readOnly() || isInView) {
            json.put("readOnly", true);
        }
        return json;
    }
}
