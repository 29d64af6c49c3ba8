package dev.rubric.jpa.internal.entity;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Writes a class of annotated fields. It uses Byte Buddy's ASM directly, which keeps a boot of many schemas short. */
final class ClassFile {
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final Set<String> accessors = new HashSet<>(Set.of("Class", "HibernateLazyInitializer"));
    private final String name;
    private final Type self;

    /** A field; one with an element type is a list. */
    record Field(String name, Type type, @Nullable Type element) {}

    ClassFile(String name, Class<?> base) {
        this.name = name;
        this.self = type(name);
        String parent = Type.getInternalName(base);
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER, self.getInternalName(), null, parent, null);
        MethodVisitor code = method("<init>", "()V");
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", "()V", false);
        end(code, Opcodes.RETURN);
    }

    static Type type(String className) {
        return Type.getObjectType(className.replace('.', '/'));
    }

    String name() {
        return name;
    }

    void annotate(AnnotationSpec annotation) {
        annotation.writeTo(descriptor -> writer.visitAnnotation(descriptor, true));
    }

    /** Adds a private field and its getter, and a setter if it is writable. */
    void add(Field field, boolean writable, List<AnnotationSpec> annotations) {
        String descriptor = field.type.getDescriptor();
        String signature = field.element == null ? null : "Ljava/util/List<" + field.element.getDescriptor() + ">;";
        FieldVisitor visitor = writer.visitField(Opcodes.ACC_PRIVATE, field.name, descriptor, signature, null);
        annotations.forEach(annotation -> annotation.writeTo(type -> visitor.visitAnnotation(type, true)));
        visitor.visitEnd();

        String property = Character.toUpperCase(field.name.charAt(0)) + field.name.substring(1);
        if (!accessors.add(property)) {
            return;
        }
        MethodVisitor getter = method("get" + property, "()" + descriptor);
        getter.visitVarInsn(Opcodes.ALOAD, 0);
        access(getter, Opcodes.GETFIELD, field);
        end(getter, Opcodes.ARETURN);
        if (writable) {
            MethodVisitor setter = method("set" + property, "(" + descriptor + ")V");
            setter.visitVarInsn(Opcodes.ALOAD, 0);
            setter.visitVarInsn(Opcodes.ALOAD, 1);
            access(setter, Opcodes.PUTFIELD, field);
            end(setter, Opcodes.RETURN);
        }
    }

    /** Adds a method that returns these fields as an array, and one that sets them from an array. */
    void addArrayAccess(String reader, String assigner, List<Field> fields) {
        MethodVisitor read = method(reader, "()[Ljava/lang/Object;");
        MethodVisitor assign = method(assigner, "([Ljava/lang/Object;)V");
        read.visitLdcInsn(fields.size());
        read.visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
        for (int i = 0; i < fields.size(); i++) {
            read.visitInsn(Opcodes.DUP);
            read.visitLdcInsn(i);
            read.visitVarInsn(Opcodes.ALOAD, 0);
            access(read, Opcodes.GETFIELD, fields.get(i));
            read.visitInsn(Opcodes.AASTORE);

            assign.visitVarInsn(Opcodes.ALOAD, 0);
            assign.visitVarInsn(Opcodes.ALOAD, 1);
            assign.visitLdcInsn(i);
            assign.visitInsn(Opcodes.AALOAD);
            assign.visitTypeInsn(Opcodes.CHECKCAST, fields.get(i).type.getInternalName());
            access(assign, Opcodes.PUTFIELD, fields.get(i));
        }
        end(read, Opcodes.ARETURN);
        end(assign, Opcodes.RETURN);
    }

    /** Implements {@link GeneratedEntity#mapping} with a constant. */
    void addMapping(String schema) {
        String descriptor = Type.getDescriptor(EntityMapping.class);
        writer.visitField(
                        Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL,
                        "$mapping",
                        descriptor,
                        null,
                        null)
                .visitEnd();
        MethodVisitor init = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        init.visitCode();
        init.visitLdcInsn(self);
        init.visitLdcInsn(schema);
        String lookUp = "(Ljava/lang/Class;Ljava/lang/String;)" + descriptor;
        init.visitMethodInsn(
                Opcodes.INVOKESTATIC, Type.getInternalName(EntityLoader.class), "mappingOf", lookUp, false);
        init.visitFieldInsn(Opcodes.PUTSTATIC, self.getInternalName(), "$mapping", descriptor);
        end(init, Opcodes.RETURN);

        MethodVisitor getter = method("mapping", "()" + descriptor);
        getter.visitFieldInsn(Opcodes.GETSTATIC, self.getInternalName(), "$mapping", descriptor);
        end(getter, Opcodes.ARETURN);
    }

    byte[] toBytes() {
        writer.visitEnd();
        return writer.toByteArray();
    }

    private MethodVisitor method(String method, String descriptor) {
        MethodVisitor code = writer.visitMethod(Opcodes.ACC_PUBLIC, method, descriptor, null, null);
        code.visitCode();
        return code;
    }

    private void access(MethodVisitor code, int opcode, Field field) {
        code.visitFieldInsn(opcode, self.getInternalName(), field.name, field.type.getDescriptor());
    }

    private static void end(MethodVisitor code, int returnOpcode) {
        code.visitInsn(returnOpcode);
        code.visitMaxs(0, 0);
        code.visitEnd();
    }
}
