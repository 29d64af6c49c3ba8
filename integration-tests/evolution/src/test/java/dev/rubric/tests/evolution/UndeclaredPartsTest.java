package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file is made where the tables are bare, and runs where they have what the schemas cannot say. */
class UndeclaredPartsTest extends InProject {

    private static final String VISITS = """
            CREATE TABLE shops (id int PRIMARY KEY);
            CREATE TABLE visits (id int, day date, shop_id int, note varchar(5), PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
            CREATE TABLE other_visits PARTITION OF visits DEFAULT;
            INSERT INTO visits VALUES (1, '2020-01-01');""";

    private String adopt(String sql) {
        String schemas = Migrations.introspect(project.sql(sql).source);
        project.make(schemas);
        project.migrations.baseline(Schemas.parse(schemas), project.source);
        return schemas;
    }

    private void assertBlocked(String schemas, String cause, Risk... allowed) {
        Set<String> before = CatalogFacts.of(project).keySet();
        assertThat(project.plan(schemas).toString()).contains("blocked", cause);
        project.make(schemas, allowed);
        assertThat(refusal(project::migrate)).hasMessageContainingAll(cause, "changed nothing");
        assertThat(CatalogFacts.of(project).keySet()).isEqualTo(before);
    }

    private void assertAppliesAndRollsBack(String schemas, Runnable meanwhile) {
        Set<String> before = CatalogFacts.of(project).keySet();
        project.deploy(schemas);
        meanwhile.run();
        project.migrations.rollback(project.source);
        assertThat(CatalogFacts.of(project).keySet()).isEqualTo(before);
    }

    @Test
    void aWiderColumnKeepsItsCollationAndStorage() {
        String schemas = adopt("""
                CREATE TABLE tags (id int PRIMARY KEY, word varchar(4) COLLATE "C" CONSTRAINT own_short CHECK (char_length(word) >= 2));
                ALTER TABLE tags ALTER word SET STORAGE MAIN; COMMENT ON CONSTRAINT own_short ON tags IS 'why'""");
        assertThat(schemas).contains("collation: \"C\"");
        assertAppliesAndRollsBack(
                schemas.replace("max: 4", "max: 8"),
                () -> assertThat(
                                project.rows(
                                        "SELECT attcollation::regcollation::text = '\"C\"', attstorage FROM pg_attribute WHERE attrelid = 'tags'::regclass AND attnum = 2"))
                        .containsExactly("(t,m)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            int(sqlType: "int2") | int           | its domain tiny    | CREATE DOMAIN tiny AS int2 CHECK (VALUE < 9); ALTER TABLE items ALTER x TYPE tiny
            text                 | int           | its collation      | ALTER TABLE items ALTER x TYPE text COLLATE "C"
            text                 | int           | index lowered      | CREATE INDEX lowered ON items (lower(x))
            text                 | int           | constraint short   | ALTER TABLE items ADD CONSTRAINT short CHECK (length(x) < 9)
            text                 | int           | its default        | ALTER TABLE items ALTER x SET DEFAULT current_user
            int(unique)          | int           | foreign key needs  | CREATE TABLE uses (x int8 CONSTRAINT needs REFERENCES items (x))
            int(required)        | int           | replica identity   | CREATE UNIQUE INDEX own ON items (x); ALTER TABLE items REPLICA IDENTITY USING INDEX own
            int                  | text          | inherited          | CREATE TABLE base (x int8); ALTER TABLE items INHERIT base
            text                 | string(max: 5)| trigger indexing   | CREATE TRIGGER indexing BEFORE INSERT ON items FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(v, 'simple', x)
            """)
    void whatCannotStayBlocksTheStep(String from, String to, String cause, String sql) {
        String item = "@schema Item { id: int, x: %s }";
        project.deploy(item.formatted(from)).sql(sql);
        assertBlocked(item.formatted(to), cause, Risk.LOSSY);
    }

    @Test
    void aKeyWithAnotherDeleteActionKeepsItsOtherClauses() {
        String schemas = adopt("""
                CREATE TABLE teams (id int PRIMARY KEY);
                CREATE TABLE players (id int PRIMARY KEY, team_id int CONSTRAINT own_team REFERENCES teams MATCH FULL ON UPDATE SET NULL DEFERRABLE)""");
        assertThat(schemas).contains("ON UPDATE SET NULL DEFERRABLE");
        assertAppliesAndRollsBack(
                schemas.replace("index: false", "index: false, onDelete: cascade"),
                () -> assertThat(project.database.value(
                                "SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conname = 'own_team'"))
                        .isEqualTo(
                                "FOREIGN KEY (team_id) REFERENCES teams(id) MATCH FULL ON UPDATE SET NULL ON DELETE CASCADE DEFERRABLE"));
    }

    @ParameterizedTest
    @ValueSource(strings = {", seen: int(was: \"hits\")", ""})
    void aColumnThatATriggerNamesWaitsForTheTrigger(String field) {
        project.deploy("@schema Page { id: int, hits: int }").sql("""
                CREATE FUNCTION zero() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.Hits := 0; RETURN NEW; END';
                CREATE TRIGGER zero BEFORE INSERT ON pages FOR EACH ROW EXECUTE FUNCTION zero()""");
        String changed = "@schema Page { id: int" + field + " }";
        assertBlocked(changed, "pages.hits is named by trigger zero", field.isEmpty() ? Risk.DESTRUCTIVE : Risk.LOSSY);
        project.sql("DROP TRIGGER zero ON pages").deploy(changed);
    }

    @Test
    void allowingDestructiveStepsAnswersForATrigger() {
        project.deploy("@schema Page { id: int, hits: int }").sql("""
                CREATE FUNCTION zero() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.hits := 0; RETURN NEW; END';
                CREATE TRIGGER zero BEFORE INSERT ON pages FOR EACH ROW EXECUTE FUNCTION zero()""");
        String renamed = "@schema Page { id: int, views: int(was: \"hits\") }";
        project.make(renamed, Risk.DESTRUCTIVE);
        project.migrate();
        assertThat(project.plan(renamed).steps()).isEmpty();
    }

    @Test
    void aTableWhoseKeyIsOnlyUniqueIsRenamed() {
        String schemas = adopt("CREATE TABLE prefs (name text NOT NULL CONSTRAINT own_name UNIQUE)");
        assertAppliesAndRollsBack(
                schemas.replace("@table(\"prefs\"", "@table(\"settings\", was: \"prefs\""),
                () -> project.sql("INSERT INTO settings VALUES ('a') ON CONFLICT ON CONSTRAINT own_name DO NOTHING"));
    }

    @Test
    void aPartitionedTableTakesIndexesKeysAndReferences() {
        String schemas =
                adopt(VISITS + "CREATE INDEX ON visits (note); ALTER INDEX other_visits_note_idx RENAME TO own_note");
        assertThat(schemas).contains("PARTITION BY RANGE (day)");
        String more = "@index(day), @unique(shopId, day), shop: belongsTo(Shop, by: shopId), @table(\"visits\")";
        assertAppliesAndRollsBack(
                schemas.replace("@table(\"visits\")", more).replace("max: 5", "max: 9"),
                () -> assertThat(project.rows(
                                "SELECT FROM pg_index WHERE indrelid = 'other_visits'::regclass AND indisvalid"))
                        .hasSize(4));
    }

    @Test
    void aUniqueKeyMustHoldThePartitionKey() {
        assertBlocked(
                adopt(VISITS).replace("@table(\"visits\")", "@unique(shopId, id), @table(\"visits\")"),
                "must hold every column of its partition key",
                Risk.LOSSY);
    }
}
