package dev.rubric.architecture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** The methods that some classes call, refer to or implement by a lambda. ArchUnit takes far longer to read as many. */
final class CompiledCalls extends ClassVisitor {
    /** The types on which a method is used, by its name and descriptor. */
    private final Map<String, Set<String>> owners = new HashMap<>();

    private final Map<String, List<String>> supertypes = new HashMap<>();

    CompiledCalls(List<Path> folders) throws IOException {
        super(SpringAsmInfo.ASM_VERSION);
        for (Path folder : folders) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file :
                        files.filter(path -> path.toString().endsWith(".class")).toList()) {
                    new ClassReader(Files.readAllBytes(file)).accept(this, ClassReader.SKIP_DEBUG);
                }
            }
        }
    }

    /** The names of the types on which a method is used, with what those among the classes that were read extend. */
    Stream<String> ownersOf(String name, String descriptor) {
        return owners.getOrDefault(name + descriptor, Set.of()).stream()
                .flatMap(this::withSupertypes)
                .map(owner -> owner.replace('/', '.'));
    }

    private Stream<String> withSupertypes(String type) {
        return Stream.concat(
                Stream.of(type),
                supertypes.getOrDefault(type, List.of()).stream().flatMap(this::withSupertypes));
    }

    private void add(String owner, String name, String descriptor) {
        owners.computeIfAbsent(name + descriptor, method -> new HashSet<>()).add(owner);
    }

    @Override
    public void visit(int version, int access, String name, String signature, String superclass, String[] interfaces) {
        supertypes.put(
                name,
                Stream.concat(Stream.ofNullable(superclass), Stream.of(interfaces))
                        .toList());
    }

    @Override
    public MethodVisitor visitMethod(int access, String caller, String type, String signature, String[] exceptions) {
        return new MethodVisitor(api) {
            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
                add(owner, name, descriptor);
            }

            @Override
            public void visitInvokeDynamicInsn(String name, String descriptor, Handle factory, Object... arguments) {
                if (factory.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
                    add(Type.getReturnType(descriptor).getInternalName(), name, ((Type) arguments[0]).getDescriptor());
                    Handle target = (Handle) arguments[1];
                    add(target.getOwner(), target.getName(), target.getDesc());
                }
            }
        };
    }
}
