package dev.rubric.generator;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.rubric.SchemaDescriptor;
import dev.rubric.ValueDescriptor;
import dev.rubric.internal.bridge.NameForms;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The schemas that get a Java type, and that type's name. A mixin gets none, nor an enum too large for Java. */
final class ViewCatalog {
    /** Classes inside every view, which a top-level class cannot be named like. */
    static final String BUILDER = "Builder";

    static final String VALUES = "Values";

    private final Map<String, SchemaDescriptor> schemas = new LinkedHashMap<>();
    private final Map<String, ClassName> names = new HashMap<>();
    private final Map<String, ClassName> applicationTypes = new HashMap<>();
    private final Set<String> heldByEntities = new HashSet<>();

    ViewCatalog(List<SchemaDescriptor> all, String packageName) {
        all.stream()
                .filter(schema -> schema.kind() == SchemaDescriptor.Kind.ENTITY)
                .forEach(this::noteHeld);
        JavaNames classes = JavaNames.avoidingInAnyCase(List.of(BUILDER, VALUES));
        for (SchemaDescriptor schema : all) {

            if (schema.kind() != SchemaDescriptor.Kind.MIXIN && EnumSource.fits(schema.members())) {
                schemas.put(schema.name(), schema);
                names.put(schema.name(), ClassName.get(packageName, classes.claim(className(schema.name()))));
            }
        }
    }

    private ViewCatalog(ViewCatalog other) {
        schemas.putAll(other.schemas);
        names.putAll(other.names);
        applicationTypes.putAll(other.applicationTypes);
        heldByEntities.addAll(other.heldByEntities);
    }

    private void noteHeld(SchemaDescriptor schema) {
        if (heldByEntities.add(schema.name())) {
            schema.variants().values().forEach(this::noteHeld);
            schema.fields().forEach(this::noteNested);
        }
    }

    private void noteNested(ValueDescriptor value) {
        value.nested().ifPresent(this::noteHeld);
        value.item().ifPresent(this::noteNested);
    }

    /** Whether a filter can lead into it, at any depth. The other shapes compile without Hibernate. */
    boolean isHeldByEntity(String schema) {
        return heldByEntities.contains(schema);
    }

    ViewCatalog withJavaClass(String applicationType, ClassName name) {
        ViewCatalog copy = new ViewCatalog(this);
        copy.applicationTypes.put(applicationType, name);
        return copy;
    }

    /** The class of a value that is neither a list, nested nor a Java enum. */
    TypeName classOf(ValueDescriptor value) {
        return value.applicationType()
                .<TypeName>map(applicationTypes::get)
                .orElseGet(() -> TypeName.get(value.javaType()));
    }

    /** Short enough that an outer and an inner name together make a file's name. */
    static String className(String name) {
        return NameForms.fit(JavaNames.pascal(name));
    }

    Collection<SchemaDescriptor> schemas() {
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
                .forEach(union -> union.variants().forEach((tag, schema) -> {
                    if (schema.name().equals(variant)) {
                        tags.put(union.tag().orElseThrow().name(), tag);
                    }
                }));
        return tags;
    }

    private Stream<SchemaDescriptor> unions(String variant) {
        return schemas.values().stream()
                .filter(schema -> schema.variants().values().stream()
                        .anyMatch(each -> each.name().equals(variant)));
    }
}
