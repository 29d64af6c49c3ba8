package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnitCommandsTest {
    private static final String SCHEMAS = """
            @schema User { id: int, event: belongsTo(Event) }
            @schema Event { id: int %s }""";

    @Test
    void aTableThatMovesToAnotherUnitIsLeftAloneAndMadeThere(@TempDir Path folder) {
        try (TestDatabase main = TestDatabase.create();
                TestDatabase other = TestDatabase.create()) {
            Shell shell = new Shell(folder).using(main).write("schemas/all.schema", SCHEMAS.formatted(""));
            shell.ok("make", "first", "--scratch-db", other.url());
            shell.write("schemas/all.schema", SCHEMAS.formatted(", @unit(\"analytics\")"));
            shell.ok("make", "move", "--scratch-db", other.url());
            shell.ok("migrate");
            main.execute("insert into events values (1); insert into users values (1, 99)");
            assertThat(shell.ok("plan")).contains("note: User.eventId refers to Event with no foreign key");
            assertThat(shell.ok("plan", "--json")).contains("\"steps\":[]", "\"notes\":[\"User.eventId");
            assertThat(shell.run("export", "Event").err()).contains("add --unit analytics");

            shell.using(other);
            assertThat(shell.run("make", "events", "--unit", "analytics", "--scratch-db", other.url())
                            .err())
                    .contains("changelog of the default unit", "--changelog");
            shell.ok("make", "events", "--unit", "analytics", "--changelog", "db/other", "--scratch-db", other.url());
            shell.ok("migrate", "--changelog", "db/other");
            shell.ok("status", "--unit", "analytics", "--changelog", "db/other");
            assertThat(other.value("select to_regclass('users')")).isNull();
            assertThat(shell.ok("query", "select count(*) from Event", "--unit", "analytics"))
                    .contains("0");
            assertThat(shell.run("plan", "--changelog", "db/other").err()).contains("of the unit `analytics`");
            assertThat(shell.run("check", "--unit", "typo").status()).isEqualTo(2);
        }
    }
}
