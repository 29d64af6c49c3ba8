package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.liquibase.MigrationException;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a project of its own. */
abstract class InProject {

    Project project;

    @BeforeEach
    void open(@TempDir Path folder) {
        project = new Project(folder.resolve("changelog"));
    }

    @AfterEach
    void close() {
        project.close();
    }

    static MigrationException refusal(ThrowingCallable work) {
        MigrationException thrown = catchThrowableOfType(MigrationException.class, work);
        assertThat(thrown).isNotNull();
        assertThat(thrown.reason()).as(thrown.getMessage()).isEqualTo(MigrationException.Reason.REFUSED);
        return thrown;
    }
}
