package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.liquibase.Risk;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Changes to tables, keys and references. */
class TableChangesTest extends InProject {

    private static final String EVERYTHING = """
            @enum Level { low: 0, high: 1 }
            @shape Spot { x: int }
            @schema Thing {
                id: int
                whole: int(default: -3, min: -5, exclusiveMax: 9)
                real: float(default: 0.1, min: 0)
                exact: decimal(default: 1.50, precision: 6, scale: 2, oneOf: [1.5, 2])
                price: money(default: 0)
                flag: bool(default: true)
                hostile: string(default: "${user.name} ]]> <a> 'q' \\\\ $$ $do$ -- \\r\\n; ? {fn x}", max: 99)
                word: string(default: "NULL", min: 1)
                token: uuid(default: "00000000-0000-0000-0000-000000000001")
                day: date(default: now, min: "2000-01-01")
                clock: time(default: "09:30:00")
                moment: datetime(default: "2024-01-01T00:00:00Z", max: "2100-01-01T00:00:00Z")
                blob: bytes(default: "AAE=", max: 9)
                free: json(default: {a: [1, "${x}"]})
                level: Level(default: "high")
                tags: list(slug, default: ["a"], min: 1)
                spot: Spot
                aFieldWithAVeryLongNameThatGoesOnAndOnUntilItIsPastTheLimitOne: int(unique)
                aFieldWithAVeryLongNameThatGoesOnAndOnUntilItIsPastTheLimitTwo: int(unique: whole)
                @check("m", word >= "A" and (whole in [-3, 1] or not flag == true) and real is not null)
                @index(day, clock)
                @idStart(100)
                @timestamps, @softDelete, @version
            }""";

    @Test
    void theDiffSettlesOnEveryKindOfColumnWhetherCreatedOrAdded() {
        project.deploy("@schema Thing { id: int }").sql("INSERT INTO things DEFAULT VALUES");
        project.deploy(EVERYTHING).sql("INSERT INTO things DEFAULT VALUES");
        List<String> added = project.structure();
        project.using(
                EVERYTHING,
                records -> assertThat(records.store("Thing").all())
                        .extracting(thing -> thing.get("id"), thing -> thing.get("hostile"), thing -> thing.get("word"))
                        .containsExactly(
                                tuple(1L, "${user.name} ]]> <a> 'q' \\ $$ $do$ -- \r\n; ? {fn x}", "NULL"),
                                tuple(100L, "${user.name} ]]> <a> 'q' \\ $$ $do$ -- \r\n; ? {fn x}", "NULL")));

        project.deploy("@schema Other { id: int }").deploy(EVERYTHING);
        assertThat(project.structure()).isEqualTo(added);
    }

    @Test
    void makeNeedsAFlagForEachRisk() {
        project.deploy("@schema Item { id: int, a: text, b: int }");
        String changed = "@schema Item { id: int, a: string(max: 3) }";
        assertThat(refusal(() -> project.make(changed))).hasMessageContaining("--allow-lossy and --allow-destructive");
        assertThat(refusal(() -> project.make(changed, Risk.LOSSY))).hasMessageContaining("need --allow-destructive");
        assertThat(project.folder.resolve("0002-step.xml")).doesNotExist();
    }

    @Test
    void aPlanReadsByTable() {
        project.deploy("@schema Item { id: int, name: text, note: text }")
                .sql("INSERT INTO items SELECT n, 'long', NULL FROM generate_series(1, 7) AS n");
        assertThat(project.plan("@schema Item { id: int, name: string(max: 3), notes: text }\n@schema Tag { id: int }"))
                .hasToString("""
                        tags
                          safe         create table tags

                        items
                          lossy        change items.name from text to varchar(3)
                                         7 rows in the way: 1, 2, 3, 4, 5, ...
                                         rewrites the table, which is locked meanwhile
                          safe         add column items.notes text
                          destructive  drop column items.note
                                         breaks nodes that still run the old schemas
                                         if this is a rename, write `was: "note"` on notes to keep the data

                        4 steps: 2 safe, 1 lossy, 1 destructive""");
    }

    @Test
    void referencesMayFormACycleAndBeDroppedAgain() {
        String cycle = """
                @schema Team { id: int, lead: belongsTo(Person) }
                @schema Person { id: int, team: belongsTo(Team, onDelete: %s), boss: belongsTo(Person) }""";
        project.deploy(cycle.formatted("restrict"))
                .sql("INSERT INTO teams VALUES (1); INSERT INTO persons VALUES (1, 1)");
        assertThat(Project.worst(project.plan(cycle.formatted("cascade")))).isEqualTo(Risk.SAFE);
        project.deploy(cycle.formatted("cascade")).sql("DELETE FROM teams");
        assertThat(project.rows("SELECT * FROM persons")).isEmpty();

        project.deploy("@schema Other { id: int }");
        assertThat(project.structure()).allMatch(line -> line.contains("others"));
    }

    @Test
    void aNewReferenceStopsAtADanglingKey() {
        String schemas = "@schema Team { id: int }\n@schema Person { id: int, teamId: int%s }";
        project.deploy(schemas.formatted("")).sql("INSERT INTO persons VALUES (1, 5), (2, NULL)");
        project.makeAnyway(schemas.formatted("(references: Team)"));
        assertThat(refusal(project::migrate)).hasMessageContaining("persons.team_id: 1 row would refer to no row");
    }

    @Test
    void aKeyChangesTypeAlongWithWhatRefersToIt() {
        String schemas = "@schema Team { code: %s(primary) }\n@schema Person { id: int, team: belongsTo(Team) }";
        project.deploy(schemas.formatted("int")).sql("INSERT INTO teams VALUES (5); INSERT INTO persons VALUES (1, 5)");
        project.deploy(schemas.formatted("text"));
        assertThat(project.rows("SELECT * FROM persons WHERE team_id = '5'::text"))
                .containsExactly("(1,5)");
    }

    @Test
    void aChangeOfPrimaryKeyIsBlocked() {
        project.deploy("@schema Item { a: int(primary), b: int }");
        assertThat(Project.worst(project.plan("@schema Item { a: int, b: int(primary) }")))
                .isEqualTo(Risk.BLOCKED);
    }

    @Test
    void aTableMovesBetweenDatabaseSchemas() {
        project.deploy("@schema Item { id: int, code: int(unique) }").sql("INSERT INTO items (code) VALUES (7)");
        project.deploy("@schema Item { id: int, code: int(unique), @table(\"items\", schema: \"Sales\") }");
        assertThat(project.rows("SELECT * FROM \"Sales\".items")).containsExactly("(1,7)");
        project.migrations.rollback(project.source);
        assertThat(project.rows("SELECT * FROM items")).containsExactly("(1,7)");
    }

    @Test
    void directivesTurnOnAndOff() {
        String plain = "@schema Item { id: int, code: int(unique) }";
        String full = "@schema Item { id: int, code: int(unique), @timestamps, @softDelete, @version }";
        project.deploy(plain).sql("INSERT INTO items (code) VALUES (7)");
        assertThat(Project.worst(project.plan(full))).isEqualTo(Risk.SAFE);
        project.deploy(full).sql("UPDATE items SET deleted_at = now(); INSERT INTO items (code) VALUES (7)");

        project.makeAnyway(plain);
        assertThat(refusal(project::migrate)).hasMessageContaining("items.code: 2 rows would not be unique");
        project.sql("DELETE FROM items WHERE deleted_at IS NOT NULL").deploy(plain);
        assertThat(project.rows("SELECT * FROM items")).containsExactly("(2,7)");
    }

    @Test
    void aChainOfRenamesRunsInOrderAndWasMayStay() {
        project.deploy("@schema Item { id: int, a: int(unique), b: int(unique) }")
                .sql("INSERT INTO items VALUES (1, 10, 20)");
        String shifted = "@schema Item { id: int, b: int(unique, was: \"a\"), c: int(unique, was: \"b\")%s }";
        project.deploy(shifted.formatted("")).deploy(shifted.formatted(", a: text"));
        assertThat(project.rows("SELECT a, b, c FROM items")).containsExactly("(,10,20)");
    }

    @Test
    void whatIsNotOursIsLeftAlone() {
        project.deploy("@schema Item { id: int, a: int(min: 0), b: int }").sql("""
                CREATE TABLE accounts (id int);
                ALTER TABLE items ADD extra text, ADD CONSTRAINT by_hand CHECK (a <> 13);
                CREATE INDEX also_by_hand ON items (a);
                CREATE VIEW listing AS SELECT b FROM items""");
        project.deploy("@schema Item { id: int, a: int, b: int }");
        assertThat(String.join("\n", project.structure()))
                .contains("accounts.id", "items.extra", "(by_hand)", "also_by_hand", "listing.b")
                .doesNotContain("items_a_min");

        String withoutA = "@schema Item { id: int, b: int }";
        assertThat(project.plan(withoutA).toString()).contains("blocked", "also_by_hand");
        project.makeAnyway(withoutA);
        assertThat(refusal(project::migrate)).hasMessageContaining("items.a is used by");
    }

    @Test
    void anExternalTableIsStoodInFor() {
        String schemas = """
                @schema Account { id: int, @table("accounts"), @external("com.acme.Account") }
                @schema Note { id: int, account: belongsTo(Account)%s }""";
        project.sql("CREATE TABLE accounts (id bigint PRIMARY KEY, login text)")
                .deploy(schemas.formatted(""))
                .deploy(schemas.formatted(", text: text"))
                .deploy("@schema Other { id: int }");
        assertThat(String.join("\n", project.structure()))
                .contains("accounts.login")
                .doesNotContain("notes");
    }

    @Test
    void locksOnAnExistingTableAreShort() {
        String schemas = "@schema Team { id: int }\n@schema Person { id: int, %s }";
        project.deploy(schemas.formatted("age: int, teamId: int"));
        String sql = project.plan(schemas.formatted("age: int(required, min: 0, unique), team: belongsTo(Team)"))
                .sql();
        assertThat(sql.lines().filter(line -> line.matches("CREATE .*INDEX.*")))
                .hasSize(2)
                .allMatch(line -> line.contains("CONCURRENTLY"));
        assertThat(sql.lines().filter(line -> line.matches(".*ADD CONSTRAINT .* (CHECK|FOREIGN).*")))
                .hasSize(3)
                .allMatch(line -> line.endsWith("NOT VALID;"));
        assertThat(sql).contains("VALIDATE CONSTRAINT").containsPattern("^BEGIN;\nSET LOCAL lock_timeout");
    }

    @Test
    void aMigrationGivesUpOnALockThatIsHeld() throws SQLException {
        project.deploy("@schema Item { id: int }").make("@schema Item { id: int, a: int }");
        try (Connection reader = project.source.getConnection();
                Statement statement = reader.createStatement()) {
            reader.setAutoCommit(false);
            statement.execute("SELECT FROM items");
            assertThatThrownBy(project::migrate).hasMessageContaining("Another session held a lock");
        }
        assertThat(project.migrate()).containsExactly("0002-step.xml");
    }
}
