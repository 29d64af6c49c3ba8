package dev.rubric.generator;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The schemas that get a Java type, and that type's name. A mixin gets none, nor an enum too large for Java. */
final class Catalog {
    /** Classes inside every view, which a top-level class cannot be named like. */
    static final String BUILDER = "Builder";

    static final String VALUES = "Values";

    private final Map<String, SchemaModel> schemas = new LinkedHashMap<>();
    private final Map<String, ClassName> names = new HashMap<>();

    Catalog(List<SchemaModel> all, String packageName) {
        Identifiers classes = Identifiers.avoidingInAnyCase(List.of(BUILDER, VALUES));
        for (SchemaModel schema : all) {
            Type.Enumeration enumeration = schema.enumeration();
            if (schema.kind() != SchemaModel.Kind.MIXIN && (enumeration == null || EnumSource.fits(enumeration))) {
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
        return unions(variant).map(union -> nameOf(union.name())).toList();
    }

    /** The value that each union tells this variant by, under the name of its field. */
    Map<String, Object> tagsOf(String variant) {
        Map<String, Object> tags = new LinkedHashMap<>();
        unions(variant)
                .map(schema -> requireNonNull(schema.union()))
                .forEach(union -> union.variants().forEach((tag, name) -> {
                    if (name.equals(variant)) {
                        tags.put(union.tag(), tag);
                    }
                }));
        return tags;
    }

    private Stream<SchemaModel> unions(String variant) {
        return schemas.values().stream()
                .filter(schema ->
                        schema.union() != null && schema.union().variants().containsValue(variant));
    }
}
