package dev.rubric.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.rubric.internal.model.Type;
import java.math.BigDecimal;
import java.util.List;
import javax.lang.model.element.Modifier;

/** A Java enum whose constants know the values that records hold. */
final class EnumSource {
    private EnumSource() {}

    static TypeSpec.Builder of(ClassName name, Type.Enumeration enumeration) {
        Class<?> valueType = enumeration.base().javaType();
        TypeSpec.Builder type = TypeSpec.enumBuilder(name).addModifiers(Modifier.PUBLIC);
        Identifiers constants = Identifiers.avoiding(List.of());
        enumeration
                .members()
                .forEach((member, value) -> type.addEnumConstant(
                        constants.claim(Identifiers.constant(member)),
                        TypeSpec.anonymousClassBuilder(literal(value)).build()));
        return type.addField(valueType, "value", Modifier.PRIVATE, Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addParameter(valueType, "value")
                        .addStatement("this.value = value")
                        .build())
                .addMethod(MethodSpec.methodBuilder("value")
                        .addJavadoc("What a record, its JSON and its column hold for this constant.\n")
                        .addModifiers(Modifier.PUBLIC)
                        .returns(valueType)
                        .addStatement("return value")
                        .build());
    }

    private static CodeBlock literal(Object value) {
        if (value instanceof BigDecimal number) {
            return CodeBlock.of("new $T($S)", BigDecimal.class, number);
        }
        return CodeBlock.of(value instanceof String ? "$S" : value instanceof Long ? "$LL" : "$L", value);
    }
}
