package dev.rubric.architecture;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The compiled classes of the published modules, read once for all tests. */
final class ModuleClasses {
    /** The folder of each module of the build. */
    static final List<String> FOLDERS = Pattern.compile("<module>(.*)</module>")
            .matcher(pomOf(""))
            .results()
            .map(module -> module.group(1))
            .toList();

    static final List<String> PUBLISHED = FOLDERS.stream()
            .filter(folder -> !pomOf(folder).matches("(?s).*(<unpublished>true|<packaging>pom).*"))
            .toList();

    static final JavaClasses ALL = new ClassFileImporter()
            .importPaths(PUBLISHED.stream().map(ModuleClasses::classesOf).toList());

    private ModuleClasses() {}

    static String pomOf(String folder) {
        try {
            return Files.readString(Checkout.root().resolve(folder).resolve("pom.xml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path classesOf(String folder) {
        return Checkout.root().resolve(folder).resolve("target/classes");
    }

    static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("dev\\.rubric(.*\\.internal|\\.cli)(\\..*)?");
    }

    static boolean isPublished(JavaClass type) {
        return !isInternal(type)
                && isVisible(type.getModifiers())
                && type.getEnclosingClass().map(ModuleClasses::isPublished).orElse(true);
    }

    static boolean isVisible(Set<JavaModifier> modifiers) {
        return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
    }
}
