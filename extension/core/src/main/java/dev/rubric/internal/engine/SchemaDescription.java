package dev.rubric.internal.engine;

import dev.rubric.FieldDescriptor;
import dev.rubric.KeyDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.internal.model.ColumnTraits;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Settings;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The public face of a {@link SchemaModel}. */
public final class SchemaDescription implements SchemaDescriptor {
    private final DescribedSchema schema;
    private final SchemaModel model;
    private final List<FieldDescriptor> fields;
    private final List<RelationDescriptor> relations;
    private final @Nullable FieldDescriptor tag;

    private record KeyDescription(List<FieldDescriptor> fields) implements KeyDescriptor {}

    SchemaDescription(DescribedSchema schema) {
        this.schema = schema;
        this.model = schema.model();
        this.fields = schema.compiledFields().stream()
                .<FieldDescriptor>map(field -> new FieldDescription(field.model(), field, this::sibling, settings()))
                .toList();
        this.relations = entity().map(EntityModel::relations).orElse(List.of()).stream()
                .<RelationDescriptor>map(relation -> new RelationDescription(this, relation))
                .toList();
        this.tag = model.union() == null ? null : tagOf(model.union());
    }

    /** The first variant's tag, widened to take the value of any variant. */
    private FieldDescriptor tagOf(SchemaModel.Union union) {
        String variant = union.variants().values().iterator().next();
        FieldModel first = schema.schemas().get(variant).model().field(union.tag());
        List<Object> values = List.copyOf(union.variants().keySet());
        ValueModel anyTag = new ValueModel(
                first.value().type(), null, null, null, null, values, List.of(), false, null, null, null);
        FieldModel field = new FieldModel(
                first.name(),
                anyTag,
                true,
                null,
                first.readOnly(),
                first.role(),
                first.column(),
                null,
                first.metadata(),
                ColumnTraits.NONE,
                null);
        return new FieldDescription(field, null, this::sibling, settings());
    }

    /** A whole record, as if it were a required field with no name. */
    public FieldDescriptor asField() {
        ValueModel value = ValueModel.of(new Type.Nested(name()));
        return new FieldDescription(FieldModel.synthetic("", value, true), null, name -> this, settings());
    }

    private Settings settings() {
        return schema.schemas().settings();
    }

    SchemaDescriptor sibling(String name) {
        return schema.schemas().get(name).descriptor();
    }

    private Optional<EntityModel> entity() {
        return Optional.ofNullable(model.entity());
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public String name() {
        return model.name();
    }

    @Override
    public Kind kind() {
        return Kind.valueOf(model.kind().name());
    }

    @Override
    public List<FieldDescriptor> fields() {
        return fields;
    }

    @Override
    public FieldDescriptor field(String name) {
        return fields.get(schema.field(name).index());
    }

    @Override
    public Optional<FieldDescriptor> findField(String name) {
        return Optional.ofNullable(schema.findField(name)).map(field -> fields.get(field.index()));
    }

    @Override
    public Optional<FieldDescriptor> findField(FieldDescriptor.Role role) {
        return fields.stream().filter(field -> field.role() == role).findFirst();
    }

    @Override
    public Optional<String> table() {
        return entity().map(EntityModel::table);
    }

    @Override
    public Optional<String> databaseSchema() {
        return entity().map(EntityModel::databaseSchema);
    }

    @Override
    public Optional<KeyDescriptor> primaryKey() {
        return entity().filter(entity -> !entity.key().isEmpty()).map(entity -> key(entity.key()));
    }

    @Override
    public boolean hasHistory() {
        return entity().filter(EntityModel::history).isPresent();
    }

    @Override
    public boolean isView() {
        return entity().filter(EntityModel::view).isPresent();
    }

    @Override
    public List<KeyDescriptor> uniqueKeys() {
        return entity().map(EntityModel::uniqueKeys).orElse(List.of()).stream()
                .map(unique -> key(unique.fields()))
                .toList();
    }

    private KeyDescriptor key(List<String> names) {
        return new KeyDescription(names.stream().map(this::field).toList());
    }

    @Override
    public List<RelationDescriptor> relations() {
        return relations;
    }

    @Override
    public Optional<RelationDescriptor> findRelation(String name) {
        return Names.find(name, relations, RelationDescriptor::name);
    }

    @Override
    public Map<String, Object> members() {
        Type.Enumeration enumeration = model.enumeration();
        return enumeration == null ? Map.of() : Collections.unmodifiableMap(enumeration.members());
    }

    @Override
    public Optional<FieldDescriptor> tag() {
        return Optional.ofNullable(tag);
    }

    @Override
    public Map<Object, SchemaDescriptor> variants() {
        SchemaModel.Union union = model.union();
        if (union == null) {
            return Map.of();
        }
        Map<Object, SchemaDescriptor> variants = new LinkedHashMap<>();
        union.variants().forEach((value, variant) -> variants.put(value, sibling(variant)));
        return Collections.unmodifiableMap(variants);
    }

    @Override
    public String toString() {
        return name();
    }
}
