package dev.rubric.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import java.io.Serializable;
import javax.lang.model.element.Modifier;

/** A sealed interface that the views of a union's variants implement. */
final class UnionSource {
    private UnionSource() {}

    static TypeSpec.Builder of(SchemaDescriptor schema, ViewCatalog catalog) {
        ClassName name = catalog.nameOf(schema.name());
        TypeSpec.Builder type = TypeSpec.interfaceBuilder(name)
                .addModifiers(Modifier.PUBLIC, Modifier.SEALED)
                .addSuperinterface(Serializable.class);
        MethodSpec.Builder of = MethodSpec.methodBuilder("of")
                .addJavadoc("The view of the record's variant.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameter(SchemaRecord.class, "record")
                .returns(name)
                .addCode("return switch (record.schema().name()) {\n$>");
        for (String variant :
                schema.variants().values().stream().map(SchemaDescriptor::name).toList()) {
            type.addPermittedSubclass(catalog.nameOf(variant));
            of.addStatement("case $S -> $T.of(record)", variant, catalog.nameOf(variant));
        }
        of.addStatement(
                        "default -> throw new $T($S + record.schema().name())",
                        IllegalArgumentException.class,
                        "Expected a record of a variant of " + schema.name() + ", but got one of ")
                .addCode("$<};\n");
        return type.addMethod(of.build())
                .addMethod(MethodSpec.methodBuilder("record")
                        .addJavadoc("The record behind this view.\n")
                        .addModifiers(Modifier.PUBLIC, Modifier.ABSTRACT)
                        .returns(SchemaRecord.class)
                        .build());
    }
}
