package dev.rubric.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.FieldDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** The view of a schema or a shape: its getters, its {@code with} methods and its builder. */
final class ViewSource {
    private final SchemaDescriptor schema;
    private final ViewCatalog catalog;
    private final ClassName view;
    private final ClassName builder;
    private final ViewMembers members;

    ViewSource(SchemaDescriptor schema, ViewCatalog catalog) {
        this.schema = schema;
        this.catalog = catalog;
        this.view = catalog.nameOf(schema.name());
        this.builder = view.nestedClass(ViewCatalog.BUILDER);
        this.members = new ViewMembers(schema, catalog);
    }

    TypeSpec.Builder declare() {
        TypeSpec.Builder type = TypeSpec.classBuilder(view)
                .addJavadoc("An immutable view of a record of $L.\n", JavaText.javadoc(schema.name()))
                .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
                .superclass(ParameterizedTypeName.get(ClassName.get(TypedRecord.class), view))
                .addSuperinterfaces(catalog.unionsOf(schema.name()))
                // The record is all its state, so a class that is generated anew can read what an earlier one wrote.
                .addField(FieldSpec.builder(
                                long.class, "serialVersionUID", Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                        .initializer("1L")
                        .build())
                .addMethods(makers());
        if (!schema.isView()) {
            type.addMethod(starter());
        }
        members.properties().forEach(property -> type.addMethod(getter(property)));
        List<ViewInput> inputs = new ArrayList<>(settable());
        if (schema.kind() == SchemaDescriptor.Kind.ENTITY) {
            inputs.addAll(new EntitySource(schema, catalog, members).addTo(type));
        } else if (catalog.isHeldByEntity(schema.name())) {
            new EntitySource(schema, catalog, members).addFields(type);
        }
        JavaNames withers = JavaNames.avoiding(List.of("withRecord"));
        inputs.forEach(input -> type.addMethod(wither(input, withers)));
        type.addTypes(members.enums());
        return (schema.isView() ? type : type.addType(builder(inputs))).addType(values());
    }

    private List<ViewInput> settable() {
        return members.properties().stream()
                .filter(property -> !schema.isView() && isSettable(property.field()))
                .map(ViewInput::of)
                .toList();
    }

    private static boolean isSettable(FieldDescriptor field) {
        return !field.isGenerated()
                && field.role() != FieldDescriptor.Role.CREATED_BY
                && field.role() != FieldDescriptor.Role.UPDATED_BY;
    }

    private MethodSpec starter() {
        return MethodSpec.methodBuilder("builder")
                .addJavadoc("Starts a view whose rules and behaviour are those of these schemas.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameter(Schemas.class, "schemas")
                .returns(builder)
                .addStatement("return new $T(schemas.get($S))", builder, schema.name())
                .build();
    }

    private List<MethodSpec> makers() {
        return List.of(
                MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .addParameter(SchemaRecord.class, "record")
                        .addStatement("super(record)")
                        .beginControlFlow("if (!record.schema().name().equals($S))", schema.name())
                        .addStatement(
                                "throw new $T($S + record.schema().name())",
                                IllegalArgumentException.class,
                                "Expected a record of " + schema.name() + ", but got one of ")
                        .endControlFlow()
                        .build(),
                MethodSpec.methodBuilder("of")
                        .addJavadoc("A view of this record, which is not validated again.\n")
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                        .addParameter(SchemaRecord.class, "record")
                        .returns(view)
                        .addStatement("return new $T(record)", view)
                        .build(),
                MethodSpec.methodBuilder("withRecord")
                        .addAnnotation(Override.class)
                        .addModifiers(Modifier.PUBLIC)
                        .addParameter(SchemaRecord.class, "record")
                        .returns(view)
                        .addStatement("return new $T(record)", view)
                        .build());
    }

    private static MethodSpec getter(ViewProperty property) {
        return MethodSpec.methodBuilder(property.accessor())
                .addJavadoc(property.javadoc())
                .addModifiers(Modifier.PUBLIC)
                .returns(property.declaredType())
                .addStatement(
                        "return $L.$L(record())",
                        property.value(),
                        property.field().isRequired() ? "require" : "read")
                .build();
    }

    private MethodSpec wither(ViewInput input, JavaNames names) {
        return MethodSpec.methodBuilder(names.claim("with" + JavaNames.pascal(input.name())))
                .addModifiers(Modifier.PUBLIC)
                .addParameter(input.type(), "value")
                .returns(view)
                .addStatement("return new $T(record().set($S, $L))", view, input.name(), input.written())
                .build();
    }

    private TypeSpec builder(List<ViewInput> inputs) {
        TypeName input = ParameterizedTypeName.get(
                ClassName.get(Map.class),
                ClassName.get(String.class),
                ViewProperty.nullable(ClassName.get(Object.class)));
        TypeSpec.Builder type = TypeSpec.classBuilder(builder)
                .addJavadoc(
                        "Gathers input. A field that is not given is absent, so a write leaves its stored value alone.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .addField(Schema.class, "schema", Modifier.PRIVATE, Modifier.FINAL)
                .addField(FieldSpec.builder(input, "input", Modifier.PRIVATE, Modifier.FINAL)
                        .initializer("new $T<>()", LinkedHashMap.class)
                        .build())
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .addParameter(Schema.class, "schema")
                        .addStatement("this.schema = schema")
                        .addCode(tags())
                        .build());
        for (ViewInput each : inputs) {
            type.addMethod(MethodSpec.methodBuilder(each.method())
                    .addModifiers(Modifier.PUBLIC)
                    .addParameter(each.type(), "value")
                    .returns(builder)
                    .addStatement("input.put($S, $L)", each.name(), each.written())
                    .addStatement("return this")
                    .build());
        }
        return type.addMethod(finisher("build", "parse", "A valid view, or an {@code InvalidRecordException}."))
                .addMethod(
                        finisher(
                                "draft",
                                "record",
                                "A view that is not yet validated, such as a patch of some fields, or a child for its parent to take."))
                .build();
    }

    /** A variant's class already says which variant it is, so its builder starts with the tag. */
    private CodeBlock tags() {
        CodeBlock.Builder code = CodeBlock.builder();
        catalog.tagsOf(schema.name()).forEach((field, tag) -> {
            if (JavaText.hasLiteral(tag)) {
                code.addStatement("input.put($S, $L)", field, JavaText.literal(tag));
            }
        });
        return code.build();
    }

    private MethodSpec finisher(String name, String schemaMethod, String javadoc) {
        return MethodSpec.methodBuilder(name)
                .addJavadoc(javadoc + "\n")
                .addModifiers(Modifier.PUBLIC)
                .returns(view)
                .addStatement("return new $T(schema.$L(input))", view, schemaMethod)
                .build();
    }

    private TypeSpec values() {
        TypeSpec.Builder type = TypeSpec.classBuilder(ViewCatalog.VALUES)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
        for (ViewProperty property : members.properties()) {
            TypeName held = ParameterizedTypeName.get(ClassName.get(ViewValue.class), property.type());
            type.addField(FieldSpec.builder(held, property.constant(), Modifier.STATIC, Modifier.FINAL)
                    .initializer(property.conversion())
                    .build());
        }
        return type.build();
    }
}
