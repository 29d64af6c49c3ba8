package dev.rubric.generator;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.ViewValue;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names and types the members of one view, so that none collides with another or hides a class. */
final class Members {
    private static final List<String> INHERITED = List.of(
            "clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait", "record");

    private final Catalog catalog;
    private final ClassName view;
    private final Identifiers classes;
    private final Identifiers accessors = Identifiers.avoiding(INHERITED);
    private final Identifiers constants;
    private final Map<String, ClassName> inlineEnums = new HashMap<>();
    private final List<TypeSpec> enums = new ArrayList<>();
    private final List<Property> properties;

    private record Shown(TypeName type, CodeBlock conversion) {}

    Members(SchemaModel schema, Catalog catalog) {
        this.catalog = catalog;
        this.view = catalog.nameOf(schema.name());
        List<String> classNames = new ArrayList<>(catalog.simpleNames());
        classNames.addAll(List.of(Catalog.BUILDER, Catalog.VALUES));
        this.classes = Identifiers.avoidingInAnyCase(classNames);
        schema.fields().forEach(field -> declareInlineEnum(field.name(), field.value()));
        // A variable hides a class of its name, so a constant gives way to every class.
        enums.forEach(inline -> classNames.add(inline.name()));
        this.constants = Identifiers.avoiding(classNames);
        this.properties = schema.fields().stream().map(this::property).toList();
    }

    List<Property> properties() {
        return properties;
    }

    List<TypeSpec> enums() {
        return enums;
    }

    String accessor(String name) {
        return accessors.claim(Identifiers.camel(name));
    }

    String constant(String name) {
        return constants.claim(Identifiers.constant(name));
    }

    private void declareInlineEnum(String field, ValueModel value) {
        if (value.type() instanceof Type.ListOf list) {
            declareInlineEnum(field, list.item());
        } else if (value.type() instanceof Type.Enumeration enumeration
                && enumeration.name() == null
                && EnumSource.fits(enumeration)) {
            ClassName name = view.nestedClass(classes.claim(Catalog.className(field)));
            inlineEnums.put(field, name);
            enums.add(EnumSource.of(name, enumeration).build());
        }
    }

    private Property property(FieldModel field) {
        Shown shown = show(field.name(), field.value());
        String constant = constant(field.name());
        CodeBlock value = CodeBlock.of("$T.$N", view.nestedClass(Catalog.VALUES), constant);
        return new Property(field, accessor(field.name()), constant, shown.type(), shown.conversion(), value);
    }

    private Shown show(String field, ValueModel value) {
        if (value.type() instanceof Type.ListOf list) {
            Shown item = show(field, list.item());
            TypeName itemType = list.nullableItems() ? Property.nullable(item.type()) : item.type();
            return new Shown(
                    ParameterizedTypeName.get(ClassName.get(List.class), itemType),
                    CodeBlock.of("$L.list()", item.conversion()));
        } else if (value.type() instanceof Type.Nested nested) {
            ClassName name = catalog.nameOf(nested.schema());
            return new Shown(
                    name, CodeBlock.of("$1T.ofNested($2S, $3T::of, $3T::record)", ViewValue.class, field, name));
        } else if (value.type() instanceof Type.Enumeration enumeration && EnumSource.fits(enumeration)) {
            ClassName name = enumeration.name() == null
                    ? requireNonNull(inlineEnums.get(field))
                    : catalog.nameOf(enumeration.name());
            return new Shown(
                    name, CodeBlock.of("$1T.ofEnum($2S, $3T.class, $3T::value)", ViewValue.class, field, name));
        }
        ClassName name = ClassName.get(value.stored().javaType());
        return new Shown(name, CodeBlock.of("$T.of($S, $T.class)", ViewValue.class, field, name));
    }
}
