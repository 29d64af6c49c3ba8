package dev.rubric.jpa.internal.entity;

import java.util.List;
import java.util.function.Function;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * An annotation to write into a class file.
 *
 * @param elements names and values by turns; a list is an array, and an ASM type is a class
 */
record AnnotationSpec(Class<?> type, List<Object> elements) {
    static AnnotationSpec of(Class<?> type, Object... elements) {
        return new AnnotationSpec(type, List.of(elements));
    }

    void writeTo(Function<String, AnnotationVisitor> start) {
        AnnotationVisitor visitor = start.apply(Type.getDescriptor(type));
        for (int i = 0; i < elements.size(); i += 2) {
            write(visitor, (String) elements.get(i), elements.get(i + 1));
        }
        visitor.visitEnd();
    }

    private static void write(AnnotationVisitor visitor, @Nullable String name, Object value) {
        if (value instanceof Enum<?> constant) {
            visitor.visitEnum(name, Type.getDescriptor(constant.getDeclaringClass()), constant.name());
        } else if (value instanceof AnnotationSpec nested) {
            nested.writeTo(descriptor -> visitor.visitAnnotation(name, descriptor));
        } else if (value instanceof List<?> items) {
            AnnotationVisitor array = visitor.visitArray(name);
            items.forEach(item -> write(array, null, item));
            array.visitEnd();
        } else {
            visitor.visit(name, value);
        }
    }
}
