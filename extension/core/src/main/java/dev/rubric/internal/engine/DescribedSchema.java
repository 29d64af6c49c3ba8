package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.Schema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Nesting;
import dev.rubric.internal.model.PathSteps;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.resolve.ResolvedSchema;
import dev.rubric.internal.syntax.Printer;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.value.BrokenRule;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The side of a schema that answers questions about its fields. */
abstract sealed class DescribedSchema implements Schema permits CompiledSchema {
    private final CompiledSchemas schemas;
    private final ResolvedSchema resolved;
    private final List<CompiledField> fields;
    private final Map<String, CompiledField> fieldsByName = new HashMap<>();
    private final AtomicReference<@Nullable SchemaDescription> description = new AtomicReference<>();

    DescribedSchema(CompiledSchemas schemas, ResolvedSchema resolved, AttachedBehaviour attached) {
        SchemaModel model = resolved.model();
        this.schemas = schemas;
        this.resolved = resolved;
        this.fields = IntStream.range(0, model.fields().size())
                .mapToObj(i -> new CompiledField(
                        requireNonNullElse(model.source(), model.name()),
                        model.fields().get(i),
                        i,
                        attached,
                        schemas))
                .toList();
        fields.forEach(field -> fieldsByName.put(Names.snakeCase(field.name()), field));
        fields.forEach(field -> fieldsByName.put(field.name(), field));
    }

    public CompiledSchemas schemas() {
        return schemas;
    }

    public SchemaModel model() {
        return resolved.model();
    }

    ResolvedSchema resolved() {
        return resolved;
    }

    public List<CompiledField> compiledFields() {
        return fields;
    }

    /** Those that its values can hold, at any depth. */
    Stream<CompiledSchema> nestedSchemas() {
        return Nesting.reachable(model(), name -> schemas.get(name).model()).stream()
                .map(schemas::get);
    }

    /** By its name, or that in snake_case. */
    public @Nullable CompiledField findField(String name) {
        return fieldsByName.get(name);
    }

    /** As {@link #findField}; an unknown name is an {@link IllegalArgumentException} with the nearest known one. */
    public CompiledField field(String name) {
        CompiledField field = findField(name);
        return field != null ? field : fields.get(model().fields().indexOf(model().field(name)));
    }

    /** The field that a path such as {@code lines[2].price} ends at. */
    public CompiledField fieldAt(String path) {
        CompiledField field = findFieldAt(path);
        return field != null ? field : field(path);
    }

    public @Nullable CompiledField findFieldAt(String path) {
        CompiledField field = findField(path);
        if (field != null) {
            return field;
        }
        DescribedSchema owner = this;
        boolean started = false;
        for (String step : PathSteps.steps(path)) {
            if (started && PathSteps.isIndex(step)) {
                continue;
            } else if (owner == null) {
                return null;
            }
            started = true;
            field = owner.findInVariants(step);
            EntityModel.Relation relation = field == null ? owner.findRelation(step) : null;
            if (relation != null) {
                owner = schemas.get(relation.target());
            } else if (field != null) {
                owner = Nesting.nestedIn(field.model().value())
                        .map(schemas::get)
                        .orElse(null);
            } else {
                return null;
            }
        }
        return field;
    }

    private @Nullable CompiledField findInVariants(String name) {
        SchemaModel.Union union = model().union();
        return union == null
                ? findField(name)
                : union.variants().values().stream()
                        .map(variant -> schemas.get(variant).findField(name))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    /** The path with each field under its declared name. */
    String canonicalPath(String path) {
        StringBuilder canonical = new StringBuilder();
        for (String part : path.split("\\.", -1)) {
            int bracket = part.indexOf('[') < 0 ? part.length() : part.indexOf('[');
            CompiledField field = findFieldAt(canonical + part);
            canonical
                    .append(field == null || bracket == 0 ? part : field.name() + part.substring(bracket))
                    .append('.');
        }
        return canonical.substring(0, canonical.length() - 1);
    }

    EntityModel.@Nullable Relation findRelation(String name) {
        EntityModel entity = model().entity();
        return entity == null ? null : entity.findRelation(name).orElse(null);
    }

    public EntityModel.Relation relation(String name) {
        EntityModel entity = model().requireEntity();
        return entity.findRelation(name)
                .orElseThrow(() -> new IllegalArgumentException(name() + " has no relation `" + name + "`; "
                        + Spelling.suggest(
                                name,
                                entity.relations().stream()
                                        .map(EntityModel.Relation::name)
                                        .toList())));
    }

    /** An error at a path, or at {@code ""} for the whole record. The value is for {@code explain()} alone. */
    public FieldError fieldError(String path, BrokenRule brokenRule, @Nullable Object refused) {
        CompiledField field = findFieldAt(path);
        FieldError.Subject subject = field != null
                ? field.subject()
                : new FieldError.Subject(
                        List.of(path.isEmpty() ? name() : name() + "." + path),
                        Names.titleCase(path.isEmpty() ? name() : path),
                        false,
                        schemas.messages());
        return subject.fieldError(brokenRule, refused).under(canonicalPath(path));
    }

    @Override
    public String name() {
        return model().name();
    }

    @Override
    public boolean isEntity() {
        return model().entity() != null;
    }

    /** Made when first asked for, since most derived shapes are never asked. */
    @Override
    public SchemaDescription descriptor() {
        return requireNonNull(description.updateAndGet(known -> known != null ? known : new SchemaDescription(this)));
    }

    @Override
    public List<String> fields() {
        return model().fieldNames();
    }

    @Override
    public List<String> visibleFields() {
        return model().fields().stream()
                .filter(field -> !field.hidden())
                .map(FieldModel::name)
                .toList();
    }

    @Override
    public String title(String field) {
        return fieldAt(field).model().title();
    }

    /** The title in a language, where the application's bundle has it. */
    public String title(String field, Locale locale) {
        return fieldAt(field).subject().title(locale);
    }

    @Override
    public @Nullable String placeholder(String field) {
        return Objects.toString(meta(field, "placeholder"), null);
    }

    @Override
    public @Nullable Object meta(String field, String key) {
        return fieldAt(field).model().metadata().get(key);
    }

    @Override
    public List<String> enumValues(String field) {
        Type type = fieldAt(field).model().value().type();
        Type held = type instanceof Type.ListOf list ? list.item().type() : type;
        return held instanceof Type.Enumeration enumeration
                ? List.copyOf(enumeration.members().keySet())
                : List.of();
    }

    @Override
    public Optional<Schema> source() {
        return Optional.ofNullable(model().source()).map(schemas::get);
    }

    @Override
    public String print() {
        return Printer.print(List.of(resolved.syntax()));
    }

    @Override
    public String toString() {
        return name();
    }
}
