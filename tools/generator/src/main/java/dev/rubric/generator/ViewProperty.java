package dev.rubric.generator;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.rubric.FieldDescriptor;
import dev.rubric.ViewValue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field as its view shows it.
 *
 * @param accessor the name of its getter, and of its method in the builder
 * @param type boxed, and with no annotation on itself
 * @param conversion the expression that makes its {@link ViewValue}
 * @param value where the view keeps that
 */
record ViewProperty(
        FieldDescriptor field, String accessor, String constant, TypeName type, CodeBlock conversion, CodeBlock value) {

    static TypeName nullable(TypeName type) {
        return type.annotated(AnnotationSpec.builder(Nullable.class).build());
    }

    /** A default does not make a field present: a row that plain SQL wrote may still hold null. */
    TypeName declaredType() {
        if (!field.isRequired()) {
            return nullable(type);
        }
        boolean primitive = Stream.of(TypeName.LONG, TypeName.DOUBLE, TypeName.BOOLEAN)
                .anyMatch(each -> each.box().equals(type));
        return primitive ? type.unbox() : type;
    }

    CodeBlock javadoc() {
        String help = field.metadata().get("help") instanceof String text ? ": " + text : "";
        return CodeBlock.of("$L\n", JavaText.javadoc(field.title() + help));
    }
}
