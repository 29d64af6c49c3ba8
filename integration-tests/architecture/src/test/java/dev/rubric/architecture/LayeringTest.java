package dev.rubric.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.rubric.architecture.ModuleClasses.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** Each library module's folder, and the others that it may use. */
    private static final Map<String, List<String>> MAY_USE = Map.of(
            "extension/core", List.of(),
            "extension/hibernate", List.of("extension/core"),
            "extension/files", List.of("extension/core"),
            "extension/forms", List.of("extension/core"),
            "extension/notations", List.of("extension/core"),
            "liquibase-diff", List.of("extension/core"),
            "extension/spring-boot",
                    List.of("extension/core", "extension/hibernate", "extension/forms", "liquibase-diff"),
            "extension/spring-boot-test", List.of("extension/spring-boot", "tools/embedded-postgres"),
            "extension/spring-data", List.of("extension/core", "extension/hibernate", "extension/spring-boot"));

    /** The modules that know core by its public API and the bridge alone. */
    private static final List<String> BEHIND_THE_BRIDGE = List.of(
            "extension/files",
            "extension/forms",
            "extension/spring-boot",
            "extension/spring-boot-test",
            "extension/spring-data",
            "tools/generator",
            "tools/maven-plugin");

    private static final String BRIDGE = "dev.rubric.internal.bridge";
    private static final Map<String, JavaClasses> MODULES =
            ModuleClasses.PUBLISHED.stream().collect(Collectors.toMap(folder -> folder, LayeringTest::classesIn));

    private static JavaClasses classesIn(String folder) {
        Path classes = ModuleClasses.classesOf(folder);
        return ALL.that(describe(
                "are in " + folder,
                type -> Path.of(type.getSource().orElseThrow().getUri()).startsWith(classes)));
    }

    @Test
    void aModuleUsesOnlyWhatItMay() {
        assertThat(MODULES.values()).allSatisfy(classes -> assertThat(classes).isNotEmpty());
        MAY_USE.forEach((module, allowed) -> assertThat(MODULES.get(module).stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .map(dependency -> dependency
                                .getTargetClass()
                                .getBaseComponentType()
                                .getName())
                        .distinct()
                        .flatMap(used -> MODULES.keySet().stream()
                                .filter(other -> MODULES.get(other).contain(used)))
                        .filter(other -> !other.equals(module))
                        .distinct())
                .as(module)
                .isSubsetOf(allowed));
    }

    @Test
    void modulesBehindTheBridgeUseNoOtherInternalsOfCore() {
        BEHIND_THE_BRIDGE.forEach(module -> noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("dev.rubric.internal..").and(resideOutsideOfPackage(BRIDGE)))
                .check(MODULES.get(module)));
    }

    @Test
    void coreKnowsNothingOfHibernateJdbcOrSpring() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.hibernate..",
                        "jakarta.persistence..",
                        "java.sql..",
                        "javax.sql..",
                        "org.springframework..")
                .check(MODULES.get("extension/core"));
    }

    @Test
    void packagesHaveNoCycles() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return type.getPackageName().startsWith("dev.rubric")
                                ? SliceIdentifier.of(type.getPackageName())
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "every package";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(ALL);
    }

    @Test
    void noInternalTypeIsInAPublicSignature() {
        assertThat(ALL.stream().filter(ModuleClasses::isPublished).flatMap(LayeringTest::leaks))
                .isEmpty();
    }

    @Test
    void examplesUseOnlyThePublicApi() throws IOException {
        try (Stream<Path> files = Files.walk(Checkout.root().resolve("examples"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".java")
                            && !file.toString().contains("target")))
                    .isNotEmpty()
                    .allSatisfy(file ->
                            assertThat(Files.readString(file)).doesNotContainPattern("dev\\.rubric[.\\w]*\\.internal"));
        }
    }

    /** A nested class is left out, since it is known by its outer class's name too. */
    @Test
    void noTwoClassesOfAModuleShareAName() {
        assertThat(MODULES)
                .allSatisfy((module, classes) -> assertThat(classes.stream()
                                .filter(JavaClass::isTopLevelClass)
                                .map(JavaClass::getSimpleName)
                                .filter(name -> !name.equals("package-info")))
                        .as(module)
                        .doesNotHaveDuplicates());
    }

    @Test
    void whatAWriteMeansIsDecidedWithoutHibernate() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        Stream.of("change", "jdbc", "catalog", "row", "batch", "spool", "bulk", "graph", "history")
                                .map(name -> "dev.rubric.jpa.internal." + name)
                                .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.hibernate..")
                .check(ALL);
    }

    @Test
    void allOfRubricsOwnSqlIsPreparedInOnePlace() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.StatementSource")
                .should()
                .callMethodWhere(target(owner(assignableTo(Connection.class)))
                        .and(target(nameMatching("(prepare|create)(Statement|Call)|setSavepoint"))))
                .check(ALL.that(resideInAnyPackage("dev.rubric.jpa..", "dev.rubric.cli.data..")));
    }

    @Test
    void noStaticFieldCanBeReassigned() {
        fields().that()
                .areStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .beFinal()
                .check(ALL);
    }

    private static Stream<String> leaks(JavaClass type) {
        Stream<String> inherited = Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
                .filter(parent -> parent.getAllInvolvedRawTypes().stream().anyMatch(ModuleClasses::isInternal))
                .map(parent -> type.getName() + " extends " + parent.getName());
        Stream<String> members = type.getMembers().stream()
                .filter(member -> ModuleClasses.isVisible(member.getModifiers()))
                .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(ModuleClasses::isInternal))
                .map(JavaMember::getFullName);
        return Stream.concat(inherited, members);
    }
}
