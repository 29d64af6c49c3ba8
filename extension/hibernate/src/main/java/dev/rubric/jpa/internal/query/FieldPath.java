package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A way to one value for each row: over to-one relations, to a field, and perhaps into its nested value.
 *
 * @param target the schema at the end of the relations
 */
record FieldPath(List<Relation> relations, EntityMapping target, ValuePath value) {

    /** The verb is what the caller wants to do with it, such as "sort by". */
    static FieldPath parse(String path, EntityMapping root, String verb) {
        List<String> steps = List.of(HqlBuilder.steps(path));
        List<Relation> relations = new ArrayList<>();
        EntityMapping mapping = root;
        while (relations.size() < steps.size() - 1 && mapping.schema().findField(steps.get(relations.size())) == null) {
            Relation relation = mapping.schema().relation(steps.get(relations.size()));
            if (relation.kind() == Relation.Kind.HAS_MANY || relation.through() != null) {
                throw new IllegalArgumentException(
                        "Cannot " + verb + " `" + path + "`, since `" + relation.name() + "` may hold many rows");
            }
            relations.add(relation);
            mapping = mapping.ends(relation).target();
        }
        String rest = String.join(".", steps.subList(relations.size(), steps.size()));
        return new FieldPath(relations, mapping, ValuePath.of(mapping.schema(), rest));
    }

    /** With each step under its declared name. */
    String name() {
        return relations.stream().map(relation -> relation.name() + ".").collect(Collectors.joining()) + value.name();
    }

    /** Whether a filter's path ends at a field that is stored as JSON, so that a collection is one value to it. */
    static boolean endsAtJson(String path, EntityMapping root) {
        CompiledField own = root.schema().findField(path);
        if (own != null || !path.contains(".")) {
            return own != null && own.model().value().stored().isJson();
        }
        String first = HqlBuilder.steps(path)[0];
        if (root.schema().findField(first) != null) {
            return ValuePath.of(root.schema(), path)
                    .field()
                    .model()
                    .value()
                    .stored()
                    .isJson();
        }
        String rest = path.substring(first.length() + 1);
        return rest.contains(".")
                && root.entity()
                        .findRelation(first)
                        .filter(relation -> endsAtJson(rest, root.ends(relation).target()))
                        .isPresent();
    }
}
