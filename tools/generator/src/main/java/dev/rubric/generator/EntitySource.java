package dev.rubric.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.KeyDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ViewValue;
import java.util.List;
import javax.lang.model.element.Modifier;

/** What the view of an entity adds: constants for queries, relation accessors, and its store. */
final class EntitySource {
    // By name, since the generator does not depend on Hibernate.
    private static final String JPA = "dev.rubric.jpa";
    private static final ClassName FIELD = ClassName.get(JPA, "ViewField");
    private static final ClassName RELATION = ClassName.get(JPA, "ViewRelation");
    private static final ClassName STORE = ClassName.get(JPA, "ViewStore");
    private static final ClassName QUERY = ClassName.get(JPA, "ViewQuery");
    private static final ClassName RECORDS = ClassName.get(JPA, "Records");

    private final SchemaDescriptor schema;
    private final ViewCatalog catalog;
    private final ViewMembers members;
    private final ClassName view;

    EntitySource(SchemaDescriptor schema, ViewCatalog catalog, ViewMembers members) {
        this.schema = schema;
        this.catalog = catalog;
        this.members = members;
        this.view = catalog.nameOf(schema.name());
    }

    void addTo(TypeSpec.Builder type) {
        for (ViewProperty property : members.properties()) {
            boolean text = property.type().equals(ClassName.get(String.class));
            ParameterizedTypeName field = text
                    ? ParameterizedTypeName.get(FIELD.nestedClass("Text"), view)
                    : ParameterizedTypeName.get(FIELD, view, property.type());
            type.addField(constant(field, property.constant(), property.value()));
        }
        for (RelationDescriptor relation : schema.relations()) {
            ClassName target = catalog.nameOf(relation.target().name());
            type.addField(constant(
                    ParameterizedTypeName.get(RELATION, view, target),
                    members.constant(relation.name()),
                    CodeBlock.of("$S", relation.name())));
            type.addMethod(accessor(relation, target));
        }
        type.addMethod(store());
    }

    private static FieldSpec constant(ParameterizedTypeName type, String name, CodeBlock argument) {
        return FieldSpec.builder(type, name, Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .initializer("new $T<>($L)", type.rawType(), argument)
                .build();
    }

    /** Even a required target may be null, since one that is soft-deleted reads as absent. */
    private MethodSpec accessor(RelationDescriptor relation, ClassName target) {
        MethodSpec.Builder accessor =
                MethodSpec.methodBuilder(members.accessor(relation.name())).addModifiers(Modifier.PUBLIC);
        if (relation.kind() == RelationDescriptor.Kind.HAS_MANY) {
            return accessor.returns(ParameterizedTypeName.get(ClassName.get(List.class), target))
                    .addStatement("return record().many($S).stream().map($T::of).toList()", relation.name(), target)
                    .build();
        }
        return accessor.returns(ViewProperty.nullable(target))
                .addStatement("$T target = record().one($S)", SchemaRecord.class, relation.name())
                .addStatement("return target == null ? null : $T.of(target)", target)
                .build();
    }

    /** That of a database view only reads. */
    private MethodSpec store() {
        List<String> key = schema.primaryKey().map(KeyDescriptor::fieldNames).orElse(List.of());
        TypeName keyType = ClassName.get(Void.class);
        CodeBlock keyValue = CodeBlock.of("$T.of($S, $T.class)", ViewValue.class, "", Void.class);
        if (key.size() == 1) {
            ViewProperty only = members.properties().stream()
                    .filter(property -> property.field().name().equals(key.get(0)))
                    .findFirst()
                    .orElseThrow();
            keyType = only.type();
            keyValue = only.value();
        } else if (key.size() > 1) {
            keyType = ParameterizedTypeName.get(List.class, Object.class);
            keyValue =
                    CodeBlock.of("$T.of($S, $T.class).list()", ViewValue.class, String.join(", ", key), Object.class);
        }
        return MethodSpec.methodBuilder("store")
                .addJavadoc(
                        schema.isView()
                                ? "The query of all its rows.\n"
                                : "The store that takes and returns this view.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameter(RECORDS, "records")
                .returns(ParameterizedTypeName.get(schema.isView() ? QUERY : STORE, view, keyType))
                .addStatement("return new $T<>(records.store($S), $T::of, $L)", STORE, schema.name(), view, keyValue)
                .build();
    }
}
