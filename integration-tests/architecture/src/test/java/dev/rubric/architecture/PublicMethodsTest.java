package dev.rubric.architecture;

import static dev.rubric.architecture.ModuleClasses.ALL;
import static dev.rubric.architecture.ModuleClasses.FOLDERS;
import static dev.rubric.architecture.ModuleClasses.PUBLISHED;
import static dev.rubric.architecture.ModuleClasses.pomOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A public method is a permanent promise, so a test, an example or a generated class must use it. */
class PublicMethodsTest {
    /** The examples and the integration tests. */
    private static final List<String> USERS = FOLDERS.stream()
            .filter(folder -> folder.matches("(examples|integration-tests)/(?!architecture|benchmarks).*"))
            .toList();

    @Test
    void everyPublicMethodIsUsed() throws IOException {
        Stream<Path> tests = Stream.concat(PUBLISHED.stream(), USERS.stream())
                .map(folder -> ModuleClasses.classesOf(folder).resolveSibling("test-classes"));
        CompiledCalls calls =
                new CompiledCalls(Stream.concat(tests, USERS.stream().map(ModuleClasses::classesOf))
                        .filter(Files::exists)
                        .toList());

        assertThat(ALL.stream()
                        .filter(ModuleClasses::isPublished)
                        .flatMap(type -> type.getMethods().stream())
                        .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(method -> !isCalledByOthers(method) && !isUsed(method, calls))
                        .map(JavaMethod::getFullName)
                        .sorted())
                .as("public methods that no test calls")
                .isEmpty();
    }

    @Test
    void theBuildCompilesAllUsersBeforeThisModule() {
        String pom = pomOf("integration-tests/architecture");

        assertThat(USERS)
                .isNotEmpty()
                .allSatisfy(folder -> assertThat(pom)
                        .contains(pomOf(folder)
                                .replaceFirst("(?s).*?</parent>.*?(<artifactId>.*?</artifactId>).*", "$1")));
    }

    private static boolean isUsed(JavaMethod method, CompiledCalls calls) {
        return calls.ownersOf(method.getName(), method.getDescriptor())
                .anyMatch(owner -> ALL.contain(owner)
                        && ALL.get(owner).isAssignableTo(method.getOwner().getName()));
    }

    /** A framework reads an annotation, an override is called through its supertype, and the compiler writes the rest. */
    private static boolean isCalledByOthers(JavaMethod method) {
        JavaClass type = method.getOwner();
        return type.isAnnotation()
                || overrides(method)
                || method.getModifiers().contains(JavaModifier.SYNTHETIC)
                || (type.isEnum() && Set.of("values", "valueOf").contains(method.getName()));
    }

    private static boolean overrides(JavaMethod method) {
        JavaClass type = method.getOwner();
        String[] parameters =
                method.getRawParameterTypes().stream().map(JavaClass::getName).toArray(String[]::new);
        return Stream.concat(type.getAllRawSuperclasses().stream(), type.getAllRawInterfaces().stream())
                .anyMatch(parent ->
                        parent.tryGetMethod(method.getName(), parameters).isPresent());
    }
}
