package dev.rubric.generator;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The schemas that get a Java type, and that type's name. A mixin gets none. */
final class Catalog {
    /** Classes inside every view, which a top-level class cannot be named like. */
    static final String BUILDER = "Builder";

    static final String VALUES = "Values";

    private final Map<String, SchemaModel> schemas = new LinkedHashMap<>();
    private final Map<String, ClassName> names = new HashMap<>();

    Catalog(List<SchemaModel> all, String packageName) {
        Identifiers classes = Identifiers.avoidingInAnyCase(List.of(BUILDER, VALUES));
        for (SchemaModel schema : all) {
            if (schema.kind() != SchemaModel.Kind.MIXIN) {
                schemas.put(schema.name(), schema);
                names.put(schema.name(), ClassName.get(packageName, classes.claim(className(schema.name()))));
            }
        }
    }

    /** Short enough that an outer and an inner name together make a file's name. */
    static String className(String name) {
        return Names.fit(Identifiers.pascal(name));
    }

    Collection<SchemaModel> schemas() {
        return schemas.values();
    }

    ClassName nameOf(String schema) {
        return requireNonNull(names.get(schema));
    }

    List<String> simpleNames() {
        return names.values().stream().map(ClassName::simpleName).toList();
    }

    List<ClassName> unionsOf(String variant) {
        return schemas.values().stream()
                .filter(schema ->
                        schema.union() != null && schema.union().variants().containsValue(variant))
                .map(union -> nameOf(union.name()))
                .toList();
    }
}
