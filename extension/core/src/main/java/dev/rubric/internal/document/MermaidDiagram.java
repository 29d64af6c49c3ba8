package dev.rubric.internal.document;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import java.util.List;
import java.util.StringJoiner;

/** Entities and their references as a Mermaid entity-relationship diagram. */
public final class MermaidDiagram {
    private MermaidDiagram() {}

    public static String of(List<SchemaModel> entities) {
        StringBuilder text = new StringBuilder("erDiagram\n");
        for (SchemaModel schema : entities) {
            text.append("    ").append(quoted(schema.name())).append(" {\n");
            schema.fields()
                    .forEach(field -> text.append("        ")
                            .append(attribute(field, schema.requireEntity()))
                            .append('\n'));
            text.append("    }\n");
        }
        for (SchemaModel schema : entities) {
            EntityModel entity = schema.requireEntity();
            for (EntityModel.Reference reference : entity.references()) {
                List<String> fields = reference.fields();
                boolean single = isUnique(fields, entity) || entity.key().equals(fields);
                String label = entity.relations().stream()
                        .filter(relation -> relation.kind() == EntityModel.Relation.Kind.BELONGS_TO
                                && relation.fields().equals(fields))
                        .map(EntityModel.Relation::name)
                        .findFirst()
                        .orElse(String.join(", ", fields));
                String link = (fields.stream()
                                        .allMatch(field ->
                                                schema.field(field).traits().notNull())
                                ? "||"
                                : "|o") + "--" + (single ? "o|" : "o{");
                text.append(line(reference.target(), link, schema.name(), label));
            }
            entity.relations().stream()
                    .filter(relation -> relation.through() != null)
                    .forEach(
                            relation -> text.append(line(schema.name(), "}o..o{", relation.target(), relation.name())));
        }
        return text.toString();
    }

    private static String line(String from, String link, String to, String label) {
        return "    " + quoted(from) + " " + link + " " + quoted(to) + " : \"" + label + "\"\n";
    }

    /** Mermaid reads its keywords in any letter case. */
    private static String quoted(String name) {
        boolean plain = name.matches(
                "(?!(?i:one|many|to|u|style|class|classDef|direction|end|erDiagram|subgraph)$)[A-Za-z]\\w*");
        return plain ? name : '"' + name + '"';
    }

    private static String attribute(FieldModel field, EntityModel entity) {
        StringJoiner keys = new StringJoiner(", ", " ", "").setEmptyValue("");
        if (entity.key().contains(field.name())) {
            keys.add("PK");
        }
        if (entity.references().stream()
                .anyMatch(reference -> reference.fields().contains(field.name()))) {
            keys.add("FK");
        }
        if (isUnique(List.of(field.name()), entity)) {
            keys.add("UK");
        }
        return word(field.value().typeName()) + " " + word(field.name()) + keys;
    }

    private static String word(String name) {
        return name.matches("(?i)[pfu]k") ? name + "_" : name;
    }

    private static boolean isUnique(List<String> fields, EntityModel entity) {
        return entity.uniqueKeys().stream()
                .anyMatch(key -> key.where() == null && key.fields().equals(fields));
    }
}
