package dev.rubric.internal.model;

import dev.rubric.internal.syntax.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One declaration, with its mixins expanded and its references resolved.
 *
 * @param fields in order; the keys that relations add and the fields that directives add are among them
 * @param entity present when the kind is {@link Kind#ENTITY}; so too {@code enumeration} and {@code union}
 * @param source for a derived shape, the declared schema that it comes from
 */
public record SchemaModel(
        String name,
        Kind kind,
        List<FieldModel> fields,
        List<Check> checks,
        @Nullable EntityModel entity,
        Type.@Nullable Enumeration enumeration,
        @Nullable Union union,
        @Nullable String source) {

    public enum Kind {
        /** A {@code @schema} with a key. */
        ENTITY,
        /** A {@code @schema} with no key, a {@code @shape} or a derived schema. */
        SHAPE,
        MIXIN,
        ENUM,
        UNION
    }

    /** A {@code @check}; its field is {@code ""} when it names none. */
    public record Check(String message, String field, Condition condition) {}

    /** The names of a union's variants, by the value of their tag field. */
    public record Union(String tag, Map<Object, String> variants) {}

    /** The field of this name, in camelCase or snake_case. */
    public Optional<FieldModel> findField(String name) {
        return Names.find(name, fields, FieldModel::name);
    }

    public FieldModel field(String name) {
        return findField(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        this.name + " has no field `" + name + "`; " + Spelling.suggest(name, fieldNames())));
    }

    public Optional<FieldModel> field(FieldModel.Role role) {
        return fields.stream().filter(field -> field.role() == role).findFirst();
    }

    public List<String> fieldNames() {
        return fields.stream().map(FieldModel::name).toList();
    }

    public EntityModel requireEntity() {
        if (entity == null) {
            throw new IllegalArgumentException(name + " is not an entity, so it has no table; "
                    + (source == null ? "declare it as a @schema with an `id` field" : "use its source, " + source));
        }
        return entity;
    }
}
