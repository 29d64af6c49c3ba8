package dev.rubric.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** A Java enum whose constants know the values that records hold. */
final class EnumSource {
    /** A class's initialiser, which makes the constants, holds at most 64 KB of code. */
    private static final int MOST_CONSTANTS = 2000;

    private EnumSource() {}

    /** Whether javac takes it as an enum. A field of one that it does not take shows the plain value. */
    static boolean fits(Map<String, Object> members) {
        return members.size() <= MOST_CONSTANTS && members.values().stream().allMatch(JavaText::hasLiteral);
    }

    static TypeSpec.Builder of(ClassName name, Map<String, Object> members) {
        Class<?> valueType = members.values().iterator().next().getClass();
        TypeSpec.Builder type = TypeSpec.enumBuilder(name).addModifiers(Modifier.PUBLIC);
        JavaNames constants = JavaNames.avoiding(List.of());
        members.forEach((member, value) -> type.addEnumConstant(
                constants.claim(JavaNames.constant(member)),
                TypeSpec.anonymousClassBuilder(JavaText.literal(value)).build()));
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
}
