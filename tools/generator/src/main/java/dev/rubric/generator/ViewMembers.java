package dev.rubric.generator;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.ViewValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names and types the members of one view, so that none collides with another or hides a class. */
final class ViewMembers {
    private static final List<String> INHERITED = List.of(
            "clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait", "record");

    private final ViewCatalog catalog;
    private final ClassName view;
    private final JavaNames classes;
    private final JavaNames accessors = JavaNames.avoiding(INHERITED);
    private final JavaNames constants;
    private final Map<String, ClassName> inlineEnums = new HashMap<>();
    private final List<TypeSpec> enums = new ArrayList<>();
    private final List<ViewProperty> properties;

    private record Shown(TypeName type, CodeBlock conversion) {}

    ViewMembers(SchemaDescriptor schema, ViewCatalog catalog) {
        this.catalog = catalog;
        this.view = catalog.nameOf(schema.name());
        List<String> classNames = new ArrayList<>(catalog.simpleNames());
        classNames.addAll(List.of(ViewCatalog.BUILDER, ViewCatalog.VALUES));
        this.classes = JavaNames.avoidingInAnyCase(classNames);
        schema.fields().forEach(field -> declareInlineEnum(field.name(), field));
        // A variable hides a class of its name, so a constant gives way to every class.
        enums.forEach(inline -> classNames.add(inline.name()));
        this.constants = JavaNames.avoiding(classNames);
        this.properties = schema.fields().stream().map(this::property).toList();
    }

    List<ViewProperty> properties() {
        return properties;
    }

    List<TypeSpec> enums() {
        return enums;
    }

    String accessor(String name) {
        return accessors.claim(JavaNames.camel(name));
    }

    String constant(String name) {
        return constants.claim(JavaNames.constant(name));
    }

    private void declareInlineEnum(String field, ValueDescriptor value) {
        if (value.type() == ValueType.LIST) {
            declareInlineEnum(field, value.item().orElseThrow());
        } else if (isJavaEnum(value) && value.enumName().isEmpty()) {
            ClassName name = view.nestedClass(classes.claim(ViewCatalog.className(field)));
            inlineEnums.put(field, name);
            enums.add(EnumSource.of(name, value.members()).build());
        }
    }

    private static boolean isJavaEnum(ValueDescriptor value) {
        return value.type() == ValueType.ENUM && EnumSource.fits(value.members());
    }

    private ViewProperty property(FieldDescriptor field) {
        Shown shown = show(field.name(), field);
        String constant = constant(field.name());
        CodeBlock value = CodeBlock.of("$T.$N", view.nestedClass(ViewCatalog.VALUES), constant);
        return new ViewProperty(field, accessor(field.name()), constant, shown.type(), shown.conversion(), value);
    }

    private Shown show(String field, ValueDescriptor value) {
        if (value.type() == ValueType.LIST) {
            Shown item = show(field, value.item().orElseThrow());
            TypeName itemType = value.allowsNullItems() ? ViewProperty.nullable(item.type()) : item.type();
            return new Shown(
                    ParameterizedTypeName.get(ClassName.get(List.class), itemType),
                    CodeBlock.of("$L.list()", item.conversion()));
        } else if (value.type() == ValueType.NESTED) {
            ClassName name = catalog.nameOf(value.nested().orElseThrow().name());
            return new Shown(
                    name, CodeBlock.of("$1T.ofNested($2S, $3T::of, $3T::record)", ViewValue.class, field, name));
        } else if (isJavaEnum(value)) {
            ClassName name =
                    value.enumName().map(catalog::nameOf).orElseGet(() -> requireNonNull(inlineEnums.get(field)));
            return new Shown(
                    name, CodeBlock.of("$1T.ofEnum($2S, $3T.class, $3T::value)", ViewValue.class, field, name));
        }
        TypeName name = catalog.classOf(value);
        return new Shown(name, CodeBlock.of("$T.of($S, $T.class)", ViewValue.class, field, name));
    }
}
