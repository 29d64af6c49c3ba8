package dev.rubric;

import java.util.List;

/** A primary or unique key of an entity. */
public interface KeyDescriptor {
    /** In the order of the key. */
    List<FieldDescriptor> fields();

    default List<String> fieldNames() {
        return fields().stream().map(FieldDescriptor::name).toList();
    }
}
