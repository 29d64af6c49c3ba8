package dev.rubric.spring.data;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a part of a method's name leads to: over relations, and then to a field and perhaps into its nested value.
 *
 * @param fields none if it ends at a relation
 */
record NamedPath(List<RelationDescriptor> relations, List<FieldDescriptor> fields) {
    static final NamedPath ROOT = new NamedPath(List.of(), List.of());

    NamedPath then(RelationDescriptor relation) {
        return new NamedPath(
                Stream.concat(relations.stream(), Stream.of(relation)).toList(), fields);
    }

    NamedPath then(FieldDescriptor field) {
        return new NamedPath(
                relations, Stream.concat(fields.stream(), Stream.of(field)).toList());
    }

    boolean endsAtRelation() {
        return fields.isEmpty();
    }

    RelationDescriptor relation() {
        return relations.get(relations.size() - 1);
    }

    FieldDescriptor field() {
        return fields.get(fields.size() - 1);
    }

    /** The path within the last relation's target. */
    String fieldPath() {
        return fields.stream().map(FieldDescriptor::name).collect(Collectors.joining("."));
    }

    String name() {
        return Stream.concat(
                        relations.stream().map(RelationDescriptor::name),
                        fields.stream().map(FieldDescriptor::name))
                .collect(Collectors.joining("."));
    }
}
