package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

/** History tables and their triggers, seen through plain SQL. */
class HistoryTablesTest extends InProject {
    private static String note(String members) {
        return "@schema Note { id: int, " + members + ", @history }";
    }

    private void create(String schemas) {
        assertThat(project.sql(Migrations.sql(Schemas.parse(schemas)))
                        .plan(schemas)
                        .steps())
                .isEmpty();
    }

    private List<String> entries(String table, String columns) {
        return project.rows(
                "SELECT rubric_operation, " + columns + " FROM " + table + "_history ORDER BY id, rubric_entry");
    }

    private List<String> entries(String columns) {
        return entries("notes", columns);
    }

    private void rollback() {
        project.migrations.rollback(project.source, Risk.DESTRUCTIVE);
    }

    @Test
    void everyChangeLeavesOneEntryAndNoChangeNone() {
        create(note("n: int, raw: json(sqlType: \"json\"), pin: string | {hidden: true}, @softDelete"));
        project.sql("""
                INSERT INTO notes (id, n, raw) VALUES (1, 1, '{}');
                UPDATE notes SET n = n, raw = raw;
                UPDATE notes SET pin = 'secret';
                UPDATE notes SET deleted_at = now();
                UPDATE notes SET deleted_at = NULL;
                INSERT INTO notes (id, n) VALUES (1, 2), (2, 2) ON CONFLICT (id) DO UPDATE SET n = excluded.n;
                MERGE INTO notes USING (VALUES (2)) AS s(id) ON notes.id = s.id WHEN MATCHED THEN DELETE;
                UPDATE notes SET id = 3""");

        assertThat(entries("id, n"))
                .containsExactly(
                        "(insert,1,1)",
                        "(update,1,1)",
                        "(delete,1,1)",
                        "(restore,1,1)",
                        "(update,1,2)",
                        "(delete,1,2)",
                        "(insert,2,2)",
                        "(delete,2,2)",
                        "(insert,3,2)");
        assertThat(project.rows("TABLE notes_history").toString()).doesNotContain("secret");
        assertThatThrownBy(() -> project.sql("TRUNCATE notes")).hasStackTraceContaining("notes has @history");
    }

    @Test
    void entriesKeepTheirOrderUnderCascadesAndOtherTriggers() {
        create("@schema User { id: int }"
                + note("a: belongsTo(User, onDelete: setNull), b: belongsTo(User, onDelete: setNull), n: int"));
        project.sql("""
                CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN UPDATE notes SET n = 7 WHERE id = NEW.id; RETURN NULL; END';
                CREATE TRIGGER stamp AFTER INSERT ON notes FOR EACH ROW EXECUTE FUNCTION stamp();
                INSERT INTO users VALUES (1);
                INSERT INTO notes (id, a_id, b_id) VALUES (1, 1, 1);
                DELETE FROM users""");

        assertThat(entries("num_nulls(a_id, b_id), n"))
                .containsExactly("(insert,0,)", "(update,0,7)", "(update,1,7)", "(update,2,7)");
    }

    @Test
    void theActorIsWhoWroteAndTimeNeverRunsBackwards() throws SQLException {
        create(note("n: int"));
        project.database.createOrdinaryRole();
        String role = project.database.ordinaryRole();
        project.sql("REVOKE ALL ON notes_history FROM " + role + "; GRANT ALL ON notes TO " + role);
        try (Connection older = project.source.getConnection();
                Statement statement = older.createStatement()) {
            older.setAutoCommit(false);
            statement.execute("SET LOCAL ROLE " + role + "; SET LOCAL search_path = ''");
            project.sql(
                    "BEGIN; SET LOCAL rubric.actor = 'ada'; INSERT INTO notes SELECT generate_series(1, 200); COMMIT");
            statement.execute("UPDATE public.notes SET n = 1 WHERE id > 1; UPDATE public.notes SET n = 1 WHERE id = 1");
            older.commit();
        }

        assertThat(entries("rubric_actor")).startsWith("(insert,ada)", "(update," + role + ")");
        assertThat(project.rows("SELECT DISTINCT rubric_at FROM notes_history")).hasSize(1);
    }

    @Test
    void storedRowsGetAFirstEntryInAnyPartitionAndDriftIsSeen() {
        String schemas = note("n: int");
        project.sql("""
                CREATE TABLE notes (id bigserial PRIMARY KEY, n bigint) PARTITION BY RANGE (id);
                CREATE TABLE low PARTITION OF notes FOR VALUES FROM (0) TO (10);
                INSERT INTO notes VALUES (1, 1)""");
        project.sql(project.plan(schemas).sql())
                .sql(
                        "CREATE TABLE high PARTITION OF notes FOR VALUES FROM (10) TO (20); INSERT INTO high VALUES (11, 1)");
        assertThat(project.plan(schemas).steps()).isEmpty();
        assertThatThrownBy(() -> project.sql("TRUNCATE low")).hasStackTraceContaining("@history");

        project.sql("ALTER TABLE low DISABLE TRIGGER rubric_history_update; UPDATE low SET n = 2;"
                + " DROP TRIGGER rubric_history_delete ON notes; DELETE FROM high;"
                + " DO $$ BEGIN EXECUTE (SELECT 'ALTER FUNCTION ' || tgfoid::regprocedure || ' SECURITY INVOKER'"
                + " FROM pg_trigger WHERE tgname = 'rubric_history_insert' LIMIT 1); END $$");
        assertThat(project.plan(schemas).toString())
                .contains(
                        "rubric_history_update is disabled",
                        "rubric_history_delete is missing",
                        "function is outdated");
        assertThat(project.sql(project.plan(schemas).sql()).plan(schemas).steps())
                .isEmpty();
        assertThat(entries("n")).containsExactly("(insert,1)", "(update,2)", "(insert,1)", "(delete,1)");
    }

    @Test
    void thePastFollowsOneFileOfManyChangesAndItsRollback() {
        project.deploy(
                "@shape Spot { town: string, zip: string }"
                        + note(
                                "title: string, code: string, gone: string, pin: string, spot: Spot, mood: enum(\"a\", \"b\", \"c\", sqlType: \"mood\")"));
        project.sql("""
                INSERT INTO notes (id, title, code, gone, pin, spot, mood) VALUES (1, 't', 'x', 'g', 'p', '{"town": "Oslo", "zip": "1"}', 'c');
                UPDATE notes SET code = '5', mood = 'a'""");
        List<String> before = entries("title, code, gone, pin, spot, mood");

        project.deploy("""
                @shape Spot { city: string(was: "town") }
                @schema Memo { id: int, name: string(was: "title"), code: int, pin: string | {hidden: true}, spot: Spot, rank: int(default: 3),
                    mood: enum("a", "b", sqlType: "mood"), @table("memos", was: "notes"), @history }""");
        assertThat(
                        entries(
                                "memos",
                                "name, code, \"code$1\", \"gone$1\", \"pin$1\", spot ->> 'city', \"spot$1\" ->> 'zip', mood, \"mood$1\", rank"))
                .containsExactly(
                        "(insert,t,,x,g,p,Oslo,1,,c,)",
                        "(update,t,5,5,g,p,Oslo,1,a,a,)",
                        "(update,t,5,,,,Oslo,,a,a,3)");

        rollback();
        assertThat(entries("title, code, gone, pin, spot, mood")).startsWith(before.toArray(String[]::new));
        assertThat(entries("gone, pin")).endsWith("(update,,p)");
    }

    @Test
    void switchingOffIsDestructiveAndAStrangersTableIsLeftAlone() {
        String plain = "@schema Note { id: int, n: int }";
        project.deploy(plain).sql("INSERT INTO notes VALUES (1, 1); CREATE TABLE notes_history (x int)");
        assertThat(project.plan(note("n: int")).toString()).contains("blocked", "notes_history exists already");
        project.sql("DROP TABLE notes_history").deploy(note("n: int")).sql("UPDATE notes SET n = 2");
        assertThat(refusal(() -> project.migrations.rollback(project.source))).hasMessageContaining("notes_history");
        assertThat(Project.worst(project.plan(plain))).isEqualTo(Risk.DESTRUCTIVE);

        project.deploy(plain).sql("UPDATE notes SET n = 3");
        rollback();
        assertThat(entries("n")).containsExactly("(insert,3)");
        project.deploy("@schema Other { id: int }");
        assertThat(project.rows("SELECT FROM pg_proc WHERE proname ~ '^notes'")).isEmpty();
    }

    @Test
    void anOwnerUnderRowSecurityMigratesAndRecordsEveryTenant() throws SQLException {
        project.database.createOrdinaryRole();
        String role = project.database.ordinaryRole();
        project.sql("GRANT CREATE ON SCHEMA public TO " + role);
        PGSimpleDataSource owner = new PGSimpleDataSource();
        owner.setUrl(project.database.url());
        owner.setOptions("-c role=" + role);
        project.makeAnyway(note("n: int"));
        project.migrations.migrate(owner);
        project.sql("INSERT INTO notes VALUES (1, 1)");

        project.makeAnyway(note("n: int, org: int(default: 1, sqlType: \"integer\")"));
        project.makeAnyway(note("n: int, org: int(sqlType: \"integer\"), @tenant(org, rowSecurity)"));
        project.migrations.migrate(owner);
        project.sql("INSERT INTO notes (org, id) VALUES (2, 2)");
        String widened = note("n: int, k: int(default: 4), team: int(was: \"org\"), @tenant(team, rowSecurity)");
        project.makeAnyway(widened);
        project.migrations.migrate(owner);

        assertThat(project.migrations.plan(Schemas.parse(widened), owner).steps())
                .isEmpty();
        assertThat(entries("team, k"))
                .containsExactly("(insert,1,)", "(update,1,)", "(update,1,4)", "(insert,2,)", "(update,2,4)");
        try (Connection connection = owner.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("SET rubric.tenant = '2'");
            assertThat(statement.executeUpdate("UPDATE notes_history SET n = n"))
                    .isEqualTo(2);
        }
        project.migrations.rollback(owner, Risk.DESTRUCTIVE);
        project.migrations.rollback(owner, Risk.DESTRUCTIVE);
        assertThatThrownBy(() -> Migrations.citusSql(Schemas.parse(widened))).hasMessageContaining("Note has @history");
    }

    @Test
    void branchesThatEachAddAColumnMergeAndSquash() throws Exception {
        project.deploy(note("n: int"));
        GitBranches git = new GitBranches(project.folder);
        git.branch("left", note("n: int, a: int"));
        git.branch("right", note("n: int, b: int"));
        git.merge("left", "right");
        String merged = note("n: int, a: int, b: int");
        project.migrate();

        assertThat(project.plan(merged).steps()).isEmpty();
        project.sql("INSERT INTO notes (id, a, b) VALUES (1, 2, 3)");
        assertThat(entries("a, b")).containsExactly("(insert,2,3)");
        assertThat(project.migrations.squash("all", Schemas.parse(merged), Project.SCRATCH.dataSource()))
                .isPresent();
    }

    @Test
    void eachDatabaseSchemaHasItsOwnHistoryAndAnHeirIsReported() {
        String schemas =
                "@schema Note { code: string(primary, sqlType: \"citext\"), n: int(column: \"it's %s $x$?\"), @history }";
        project.deploy(schemas).migrations.inDatabaseSchema("Acme Co").migrate(project.source);
        project.sql(
                "SET search_path = ''; INSERT INTO \"Acme Co\".notes VALUES ('a', 1); UPDATE \"Acme Co\".notes SET code = 'A'");

        assertThat(project.rows("SELECT rubric_operation FROM \"Acme Co\".notes_history ORDER BY rubric_entry"))
                .containsExactly("(insert)", "(update)");
        assertThat(project.rows("TABLE public.notes_history")).isEmpty();
        assertThat(project.sql("CREATE TABLE drafts () INHERITS (notes)")
                        .plan(schemas)
                        .toString())
                .contains("blocked", "inherited by drafts");
    }

    @Test
    void introspectionPrintsTheDirectiveAndNotItsTable() {
        create(note("pin: string | {hidden: true}, org: int, @tenant(org, rowSecurity), @softDelete"));
        String printed = Migrations.introspect(project.source);

        assertThat(printed).contains("@history", "hidden: true").doesNotContain("_history");
        assertThat(project.plan(printed).steps()).as(printed).isEmpty();
    }
}
