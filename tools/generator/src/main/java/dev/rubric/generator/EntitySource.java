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
import dev.rubric.ValueType;
import dev.rubric.ViewValue;
import dev.rubric.internal.bridge.SchemaAccess;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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

    /** Returns the owned relations, which a builder and the {@code with} methods take. */
    List<ViewInput> addTo(TypeSpec.Builder type) {
        List<ViewInput> owned = new ArrayList<>();
        addFields(type);
        for (RelationDescriptor relation : schema.relations()) {
            ClassName target = catalog.nameOf(relation.target().name());
            type.addField(constant(
                    ParameterizedTypeName.get(RELATION, view, target),
                    members.constant(relation.name()),
                    CodeBlock.of("$S", relation.name())));
            MethodSpec accessor = accessor(relation, target);
            type.addMethod(accessor);
            if (relation.isOwned()) {
                owned.add(input(relation, accessor));
            }
        }
        type.addMethod(store());
        return owned;
    }

    /** The constants of the fields, which a shape that an entity holds has too, for paths into it. */
    void addFields(TypeSpec.Builder type) {
        for (ViewProperty property : members.properties()) {
            type.addField(constant(fieldType(property), property.constant(), property.value()));
        }
    }

    private ParameterizedTypeName fieldType(ViewProperty property) {
        if (property.field().type() == ValueType.LIST && property.type() instanceof ParameterizedTypeName list) {
            return ParameterizedTypeName.get(
                    FIELD.nestedClass("Items"), view, list.typeArguments().get(0));
        }
        return property.type().equals(ClassName.get(String.class))
                ? ParameterizedTypeName.get(FIELD.nestedClass("Text"), view)
                : ParameterizedTypeName.get(FIELD, view, property.type());
    }

    private ViewInput input(RelationDescriptor relation, MethodSpec accessor) {
        if (relation.through().isEmpty()) {
            return new ViewInput(relation.name(), accessor.name(), accessor.returnType(), CodeBlock.of("value"));
        }
        Key key = key(
                new ViewMembers(relation.target(), catalog),
                SchemaAccess.linkedKey(schema, relation),
                ViewProperty::conversion);
        return new ViewInput(
                relation.name(),
                accessor.name(),
                ParameterizedTypeName.get(ClassName.get(List.class), key.type()),
                CodeBlock.of("$L.list().write(value)", key.value()));
    }

    /** A key's Java type, and the expression of its {@link ViewValue}. */
    private record Key(TypeName type, CodeBlock value) {}

    private static Key key(ViewMembers of, List<String> fields, Function<ViewProperty, CodeBlock> value) {
        if (fields.isEmpty()) {
            return new Key(
                    ClassName.get(Void.class), CodeBlock.of("$T.of($S, $T.class)", ViewValue.class, "", Void.class));
        } else if (fields.size() > 1) {
            return new Key(
                    ParameterizedTypeName.get(List.class, Object.class),
                    CodeBlock.of(
                            "$T.of($S, $T.class).list()", ViewValue.class, String.join(", ", fields), Object.class));
        }
        ViewProperty only = of.properties().stream()
                .filter(property -> property.field().name().equals(fields.get(0)))
                .findFirst()
                .orElseThrow();
        return new Key(only.type(), value.apply(only));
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
        Key key =
                key(members, schema.primaryKey().map(KeyDescriptor::fieldNames).orElse(List.of()), ViewProperty::value);
        return MethodSpec.methodBuilder("store")
                .addJavadoc(
                        schema.isView()
                                ? "The query of all its rows.\n"
                                : "The store that takes and returns this view.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameter(RECORDS, "records")
                .returns(ParameterizedTypeName.get(schema.isView() ? QUERY : STORE, view, key.type()))
                .addStatement("return new $T<>(records.store($S), $T::of, $L)", STORE, schema.name(), view, key.value())
                .build();
    }
}
