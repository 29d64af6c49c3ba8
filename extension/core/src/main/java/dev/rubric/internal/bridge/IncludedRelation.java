package dev.rubric.internal.bridge;

import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.EntityModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A relation that a file holds with each record, and those that it holds below it. */
public record IncludedRelation(SchemaDescriptor owner, RelationDescriptor relation, List<IncludedRelation> below) {
    /** From paths such as {@code lines.parts}. An unknown relation is an {@link IllegalArgumentException}. */
    public static List<IncludedRelation> parse(SchemaDescriptor owner, List<String> paths) {
        Map<String, List<String>> tree = new LinkedHashMap<>();
        for (String path : paths) {
            List<String> steps = List.of(path.strip().split("\\.", 2));
            EntityModel.Relation first = CompiledSchema.of(owner.schema()).relation(steps.get(0));
            if (first.through() != null && steps.size() > 1) {
                throw new IllegalArgumentException(owner.name() + "." + first.name()
                        + " is written as keys, so nothing can be included below it; export " + first.target()
                        + " on its own");
            }
            tree.computeIfAbsent(first.name(), name -> new ArrayList<>()).addAll(steps.subList(1, steps.size()));
        }
        return tree.entrySet().stream()
                .map(entry -> {
                    RelationDescriptor relation =
                            owner.findRelation(entry.getKey()).orElseThrow();
                    return new IncludedRelation(owner, relation, parse(relation.target(), entry.getValue()));
                })
                .toList();
    }

    /** Whether it is written as the keys of its targets. */
    public boolean isLinked() {
        return relation.through().isPresent();
    }
}
