package dev.rubric.spring.internal.migration;

import dev.rubric.spring.internal.startup.StartupFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** The application's Liquibase, which Spring Boot's BOM moves to version 5 unless it is pinned. */
record LiquibasePin(String version) {
    private static final String PINNED = "4.33.0";

    /** Read from its jar, so that no class of an unknown version is loaded to ask. */
    static LiquibasePin of(ClassLoader loader) {
        ClassPathResource build = new ClassPathResource("liquibase.build.properties", loader);
        try {
            return new LiquibasePin(
                    build.exists()
                            ? PropertiesLoaderUtils.loadProperties(build).getProperty("build.version", PINNED)
                            : PINNED);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean holds() {
        return version.startsWith("4.");
    }

    void require() {
        if (!holds()) {
            throw new StartupFailure(
                    "Rubric runs its changelog with Liquibase 4, but the application has Liquibase " + version + ".",
                    """
                    Spring Boot picks that version unless you pin another.
                      Maven, with Boot's parent:  <liquibase.version>%1$s</liquibase.version> in <properties>
                      Maven, with Boot's BOM:     org.liquibase:liquibase-core:%1$s in <dependencyManagement>
                      Gradle:                     extra["liquibase.version"] = "%1$s"\
                    """.formatted(PINNED));
        }
    }
}
