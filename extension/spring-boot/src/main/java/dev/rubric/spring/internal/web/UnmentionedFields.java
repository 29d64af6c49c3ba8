package dev.rubric.spring.internal.web;

import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.internal.bridge.NameForms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fields that a posted patch does not name, in the record and in each child that it names. */
public final class UnmentionedFields {
    /** Deeper than any record may be. */
    private static final int MOST_STEPS = 300;

    private UnmentionedFields() {}

    public static List<String> of(SchemaDescriptor schema, Set<String> parameters) {
        Map<String, SchemaDescriptor> records = new LinkedHashMap<>(Map.of("", schema));
        for (String parameter : parameters) {
            String[] steps = parameter.split("\\.", MOST_STEPS);
            String prefix = "";
            SchemaDescriptor owner = schema;
            for (int i = 0; i < steps.length - 1; i++) {
                RelationDescriptor relation = owner.findRelation(steps[i].replaceFirst("\\[\\d+]$", ""))
                        .filter(RelationDescriptor::isOwned)
                        .orElse(null);
                if (relation == null) {
                    break;
                }
                owner = relation.target();
                prefix += steps[i] + ".";
                records.put(prefix, owner);
            }
        }
        List<String> unmentioned = new ArrayList<>();
        records.forEach((prefix, owner) -> owner.schema().fields().stream()
                .filter(name ->
                        !parameters.contains(prefix + name) && !parameters.contains(prefix + NameForms.snakeCase(name)))
                .forEach(name -> unmentioned.add(prefix + name)));
        return unmentioned;
    }
}
