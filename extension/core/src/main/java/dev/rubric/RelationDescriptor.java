package dev.rubric;

import java.util.List;
import java.util.Optional;

/** A relation of an entity, as {@link SchemaRecord#one} and {@link SchemaRecord#many} follow it. */
public interface RelationDescriptor {
    /** The keyword that declares it. A many-to-many relation is a {@code HAS_MANY} with a {@link #through}. */
    enum Kind {
        BELONGS_TO,
        HAS_ONE,
        HAS_MANY
    }

    String name();

    Kind kind();

    SchemaDescriptor target();

    /**
     * The fields that hold the link. For {@code belongsTo} they are this entity's, and refer to the target. Otherwise
     * they refer to this entity, and are the join schema's if there is one, else the target's.
     */
    List<FieldDescriptor> foreignKey();

    /** The fields that the {@link #foreignKey} refers to, in its order: a primary key, or the one named with {@code to}. */
    List<FieldDescriptor> referredKey();

    /** Whether it is {@code owned}: its records, or its links, are input and are saved with their parent. */
    boolean isOwned();

    /** The join schema of a many-to-many relation. */
    Optional<SchemaDescriptor> through();
}
