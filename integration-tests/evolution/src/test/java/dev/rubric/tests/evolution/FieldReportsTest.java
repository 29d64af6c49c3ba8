package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.jpa.RecordStore;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;

/** Faults that users of other tools met when a schema changed. */
class FieldReportsTest extends InProject {

    private static final String TEAMS = """
            @schema Team { id: int, code: string(unique) }
            @schema Person { id: int, team: belongsTo(Team), a: int, b: int, @index(b), @unique(a, b) }""";

    @Test
    void namesAreTheSameInEveryRun() {
        project.deploy(TEAMS);
        assertThat(
                        project.rows(
                                "SELECT conname FROM pg_constraint WHERE conrelid = 'persons'::regclass AND contype <> 'n' ORDER BY 1"))
                .containsExactly(
                        "(persons_a_b_key_74371c2e)", "(persons_pkey_d94dd963)", "(persons_team_id_fkey_6bc11ebb)");
    }

    @Test
    void aTimestampBecomesAnInstantWhateverTheSessionsZone() {
        String instant = "@schema Event { id: int, at: datetime }";
        project.deploy("@schema Event { id: int, at: datetime(sqlType: \"timestamp\") }")
                .sql("INSERT INTO events VALUES (1, '2024-01-01 12:00')");
        Step step = project.plan(instant).steps().get(0);
        assertThat(step.risk()).isEqualTo(Risk.LOSSY);
        assertThat(step.notes()).anyMatch(note -> note.contains("is in UTC"));

        // The driver gives each session the JVM's zone.
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        try {
            project.deploy(instant);
        } finally {
            TimeZone.setDefault(usual);
        }
        assertThat(project.database.value("SELECT at = '2024-01-01 12:00Z' FROM events"))
                .isEqualTo(true);
    }

    @Test
    void aRenameKeepsRowsKeysAndErrors() {
        project.deploy(TEAMS).sql("INSERT INTO teams (code) VALUES ('red'); INSERT INTO persons (team_id) VALUES (1)");
        String fieldRenamed = TEAMS.replace("code: string(unique)", "colour: string(unique, was: \"code\")");
        String tableRenamed = fieldRenamed.replace("Team", "Squad");
        String declared = tableRenamed.replace("\"code\")", "\"code\"), @table(\"squads\", was: \"teams\")");

        assertThat(project.plan(TEAMS.replace("code", "colour")).toString()).contains("destructive", "`was: \"code\"`");
        assertThat(Project.worst(project.plan(fieldRenamed))).isEqualTo(Risk.SAFE);
        project.deploy(fieldRenamed);
        assertThat(project.plan(tableRenamed).toString()).contains("destructive", "`was: \"teams\"`");
        assertThat(Project.worst(project.plan(declared))).isEqualTo(Risk.SAFE);

        project.deploy(declared).using(declared, records -> {
            RecordStore squads = records.store("Squad");
            assertThat(records.store("Person").where("team.colour", "red").count())
                    .isOne();
            assertThatThrownBy(() -> squads.insert(Map.of("colour", "red")))
                    .isInstanceOfSatisfying(
                            InvalidRecordException.class,
                            refused -> assertThat(refused.errors())
                                    .extracting(ValidationError::field, ValidationError::code)
                                    .containsExactly(tuple("colour", "UNIQUE")));
        });
    }

    @Test
    void aDefaultAndNotNullSurviveLaterSteps() {
        String schemas = "@schema Item { id: int, name: string(default: \"x\", %s) }";
        project.deploy(schemas.formatted("max: 5")).sql("INSERT INTO items VALUES (1, NULL)");
        project.makeAnyway(schemas.formatted("max: 5, required"));
        assertThat(refusal(project::migrate)).hasMessageContaining("items.name: 1 row would have no value");

        project.sql("DELETE FROM items").deploy(schemas.formatted("max: 9, required"));
        assertThat(project.database.value("INSERT INTO items DEFAULT VALUES RETURNING name"))
                .isEqualTo("x");
        assertThatThrownBy(() -> project.sql("UPDATE items SET name = NULL")).hasMessageContaining("not-null");
    }

    @Test
    void aNewEnumValueMayBeTheDefaultAtOnce() {
        String changed = "@schema Item { id: int, state: enum(\"old\", \"new\")(default: \"new\") }";
        project.deploy("@schema Item { id: int, state: enum(\"old\")(default: \"old\") }")
                .sql("INSERT INTO items DEFAULT VALUES");
        project.make(changed);
        project.deploy(changed).sql("INSERT INTO items DEFAULT VALUES");
        assertThat(project.rows("SELECT state FROM items ORDER BY id")).containsExactly("(old)", "(new)");
        try (Project fresh = new Project(project.folder)) {
            assertThat(fresh.migrate()).hasSize(2);
            assertThat(fresh.structure()).isEqualTo(project.structure());
        }
    }

    @Test
    void reservedWordsAreNamesLikeAnyOther() {
        String schemas = """
                @schema User { id: int, key: string(unique), value: int, @table("user") }
                @schema Order { id: int, user: belongsTo(User), group: text, %s, @table("order") }""";
        project.deploy(schemas.formatted("end: int")).using(schemas.formatted("end: int"), records -> {
            Object user = records.store("User")
                    .upsert(Map.of("key", "k", "value", 1), "key")
                    .get("id");
            records.store("Order").save(Map.of("userId", user, "group", "g", "end", 5));
        });
        String renamed = schemas.formatted("select: int(was: \"end\")");
        project.deploy(renamed)
                .using(
                        renamed,
                        records -> assertThat(records.store("Order")
                                        .where("user.key", "k")
                                        .orderBy("group", "select")
                                        .all())
                                .extracting(order -> order.get("select"))
                                .containsExactly(5L));
    }
}
