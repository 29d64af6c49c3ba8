package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The statements that distribute tables, and the migrations that come after them. */
class CitusScriptTest {
    private static final String FIRST = """
            @schema Team { id: int, org: int, name: string(min: 1), captain: belongsTo(Player), plan: belongsTo(Plan), @tenant(org) }
            @schema Player { id: int, org: int, team: belongsTo(Team), @tenant(org) }
            @schema Plan { id: int, name: string(min: 1) }
            """;

    private static final String GROWN = """
            @schema Team {
                id: int, org: int, name: string(min: 1, unique), captain: belongsTo(Player), plan: belongsTo(Plan)
                size: int(required, default: 11, min: 1), league: belongsTo(League), country: belongsTo(Country)
                @tenant(org)
            }
            @schema Player { id: int, org: int, team: belongsTo(Team), @tenant(org) }
            @schema Plan { id: int, name: string(min: 1) }
            @schema League { id: int, org: int, winner: belongsTo(Team), country: belongsTo(Country), @tenant(org, rowSecurity) }
            @schema Country { id: int, plan: belongsTo(Plan) }
            """;

    private static final String RENAMED = GROWN.replace("name: string(min: 1", "title: string(was: \"name\", min: 1")
            .replace("Team), @tenant(org)", "Team), @table(\"members\", was: \"players\"), @tenant(org)");

    @Test
    void aTableComesAfterThoseThatItRefersTo() {
        assertThat(Migrations.citusSql(Schemas.parse(FIRST)))
                .containsSubsequence(
                        "trigger",
                        "ALTER TABLE \"players\" DROP CONSTRAINT",
                        "create_reference_table('\"plans\"')",
                        "create_distributed_table('\"players\"', 'org', colocate_with => 'default')",
                        "create_distributed_table('\"teams\"', 'org', colocate_with => '\"players\"')",
                        "ALTER TABLE \"players\" ADD CONSTRAINT",
                        "COMMIT");
    }

    @Test
    void whatCitusDoesNotAllowIsRefusedByName() {
        Schemas schemas = Schemas.parse("""
                @schema Team { id: int, org: int, code: string(unique, acrossTenants), @tenant(org) }
                @schema Player { id: int, org: int, team: belongsTo(Team, onDelete: setNull), @tenant(org) }
                """);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Migrations.citusSql(schemas))
                .withMessageContainingAll("Team.code is unique acrossTenants", "Player.teamId has onDelete: setNull");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Migrations.citusSql(Schemas.parse("@schema Plan { id: int }")))
                .withMessageContaining("No schema has a @tenant");
    }

    @Test
    @EnabledIfEnvironmentVariable(
            named = CitusCluster.VARIABLE,
            matches = ".+",
            disabledReason = "Set RUBRIC_TEST_CITUS_URL to the JDBC URL of a Citus coordinator")
    void laterMigrationsRunOnTheCluster(@TempDir Path folder) {
        Migrations migrations = Migrations.in(folder);
        try (CitusCluster cluster = new CitusCluster();
                TestDatabase scratch = TestDatabase.create()) {
            migrations.make("first", Schemas.parse(FIRST), scratch.dataSource());
            migrations.migrate(cluster.source());
            cluster.execute(Database.ACCOUNTS + """
                    insert into plans (name) values ('gold');
                    insert into teams (org, name, plan_id) values (1, 'a', 1), (2, 'a', 1), (2, 'a', 1);
                    insert into players (org, team_id) values (1, 1);
                    update teams set captain_id = 1 where org = 1""");
            cluster.execute(Migrations.citusSql(Schemas.parse(FIRST)));
            assertThat(migrations.plan(Schemas.parse(FIRST), cluster.source()).steps())
                    .isEmpty();

            migrations.make("grow", Schemas.parse(GROWN), scratch.dataSource(), Risk.LOSSY);
            assertThatThrownBy(() -> migrations.migrate(cluster.source()))
                    .isInstanceOf(MigrationException.class)
                    .hasMessageContaining("2 rows would not be unique");
            cluster.execute("delete from teams where id = 3");
            migrations.migrate(cluster.source());
            assertThat(cluster.execute("""
                            select logicalrelid || ' ' || partmethod::text from pg_dist_partition
                            where logicalrelid in ('leagues'::regclass, 'countries'::regclass) order by 1""")).containsExactly("countries n", "leagues h");

            Schemas renamed = Schemas.parse(RENAMED);
            migrations.make("rename", renamed, scratch.dataSource());
            migrations.migrate(cluster.source());
            assertThat(migrations.plan(renamed, cluster.source()).steps()).isEmpty();
            try (Database database = new Database(cluster.url, renamed, Map.of())) {
                RecordStore teams = database.records.forTenant(1).store("Team");
                assertThat(teams.where("captain.team.title", "a")
                                .where("size", 11)
                                .count())
                        .isOne();
                assertThatThrownBy(() -> teams.insert(Map.of("title", "a")))
                        .isInstanceOfSatisfying(
                                InvalidRecordException.class,
                                refusal ->
                                        assertThat(refusal.errorCode("title")).isEqualTo("UNIQUE"));
            }

            migrations.rollback(cluster.source());
            migrations.rollback(cluster.source(), Risk.DESTRUCTIVE);
            assertThat(migrations.plan(Schemas.parse(FIRST), cluster.source()).steps())
                    .isEmpty();
            assertThat(cluster.execute("select name from teams")).containsExactly("a", "a");

            migrations.migrate(cluster.source());
            Schemas shrunk = Schemas.parse("""
                    @schema Team {
                        id: int, org: int, title: string(max: 20), plan: belongsTo(Plan, required), size: string
                        @tenant(org, rowSecurity)
                    }
                    @schema Plan { id: int, name: string(max: 10, unique) }
                    """);
            migrations.make("shrink", shrunk, scratch.dataSource(), Risk.LOSSY, Risk.DESTRUCTIVE);
            assertThat(migrations.plan(shrunk, cluster.source()).steps()).isNotEmpty();
            migrations.migrate(cluster.source());
            assertThat(migrations.plan(shrunk, cluster.source()).steps()).isEmpty();
            assertThat(cluster.execute("select size from teams")).containsExactly("11", "11");
        }
    }
}
