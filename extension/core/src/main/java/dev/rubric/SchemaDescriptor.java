package dev.rubric;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a schema declares: its fields, keys and relations, an enum's members, or a union's variants.
 *
 * <pre>{@code
 * for (FieldDescriptor field : schemas.get("Order").descriptor().fields()) {
 *     System.out.println(field.name() + ": " + field.type());
 * }
 * }</pre>
 *
 * What does not apply to its {@link #kind} is empty.
 */
public interface SchemaDescriptor {
    /** The kinds of declaration. A later release may add constants. */
    enum Kind {
        /** A {@code @schema} with a key, or a {@code @view}. */
        ENTITY,
        /** A {@code @shape}, a {@code @schema} with no key, or a derived shape. */
        SHAPE,
        MIXIN,
        ENUM,
        UNION
    }

    /** The schema that this describes. */
    Schema schema();

    String name();

    Kind kind();

    /** In order, with those that mixins, relations and directives add. A union has none: its variants have them. */
    List<FieldDescriptor> fields();

    /** As {@link #findField(String)}; an unknown name is an {@link IllegalArgumentException} with the nearest one. */
    FieldDescriptor field(String name);

    /** The field of this name, as declared or in snake_case. It takes no path: see {@link ValueDescriptor#nested}. */
    Optional<FieldDescriptor> findField(String name);

    /** The first field with this role. */
    Optional<FieldDescriptor> findField(FieldDescriptor.Role role);

    /** The name of an entity's table, unquoted and without its database schema. */
    Optional<String> table();

    /** The database schema of an entity's table, where one is declared. */
    Optional<String> databaseSchema();

    /** Whether it is a {@code @view}, which is only read and may have no key. */
    boolean isView();

    /** Whether it has {@code @history}. */
    boolean hasHistory();

    Optional<KeyDescriptor> primaryKey();

    /** The unique keys beside the primary key. */
    List<KeyDescriptor> uniqueKeys();

    List<RelationDescriptor> relations();

    /** The relation of this name, as declared or in snake_case. */
    Optional<RelationDescriptor> findRelation(String name);

    /** The values of an {@code @enum} by their names, in order. */
    Map<String, Object> members();

    /** The field that tells a union's variants apart. Its allowed values are those of all the variants. */
    Optional<FieldDescriptor> tag();

    /** A union's variants by the value of their tag, in order. */
    Map<Object, SchemaDescriptor> variants();
}
