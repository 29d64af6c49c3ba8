package dev.rubric.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds one application, and runs its tests, on the oldest and the newest Spring Boot that the manual names. */
class BootVersionsIT {
    private static final String OLDEST = "4.0.0";
    private static final String NEWEST = System.getProperty("boot.version");

    @TempDir
    static Path repository;

    private OutsideProject project;

    @BeforeAll
    static void publish() throws IOException {
        BuiltArtifacts.copyInto(repository);
    }

    @BeforeEach
    void copyProject(@TempDir Path folder) throws IOException {
        project = OutsideProject.copy("bookshop", folder, repository);
    }

    @Test
    void theOldest() throws Exception {
        project.edit("pom.xml", "<version>" + NEWEST + "</version>", "<version>" + OLDEST + "</version>");
        // Its own Hibernate is too old. This one is Boot 4.1.0's, the oldest that Rubric fully supports.
        project.edit("pom.xml", "</properties>", "<hibernate.version>7.4.1.Final</hibernate.version></properties>");
        // So that Rubric's metrics and health start here, and are absent from the other run.
        project.edit("pom.xml", "</dependencies>", """
                <dependency>
                    <groupId>org.springframework.boot</groupId>
                    <artifactId>spring-boot-starter-actuator</artifactId>
                </dependency></dependencies>""");

        assertThat(testOn(OLDEST)).contains("Hibernate ORM core version 7.4.1.Final");
    }

    @Test
    void theNewest() throws Exception {
        assertThat(testOn(NEWEST)).contains("Hibernate ORM core version 7.4.");
    }

    private String testOn(String boot) throws IOException, InterruptedException {
        OutsideProject.Run build = project.maven("test", "-DargLine=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

        assertThat(build.status()).as(build.output()).isZero();
        assertThat(build.output())
                .contains("(v" + boot + ")", "Applied 0001-init.xml")
                .contains("Tests run: 5, Failures: 0, Errors: 0, Skipped: 0");
        return build.output();
    }
}
