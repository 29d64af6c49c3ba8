package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Tables that Rubric did not create, written by a role that owns none of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdoptedTableTest {
    private final Unit unit = new Unit(Schemas.parse("""
                    @schema Reading { id: int(primary), value: int, @table("Read ings?", schema: "lab") }
                    @schema Tag { id: int(sqlType: "serial"), name: string(required), weight: int }
                    @schema Link { id: int(primary), tag: belongsTo(Tag) }
                    @schema Note { id: int, owner: string(required, unique) }
                    """), """
            CREATE SCHEMA lab;
            CREATE TABLE lab."Read ings?" (id bigint PRIMARY KEY, value bigint) PARTITION BY RANGE (id);
            CREATE TABLE lab.low PARTITION OF lab."Read ings?" FOR VALUES FROM (0) TO (10);
            CREATE TABLE lab.high PARTITION OF lab."Read ings?" FOR VALUES FROM (10) TO (20);
            CREATE TABLE tags (id serial PRIMARY KEY, name text NOT NULL, weight int CONSTRAINT even CHECK (weight % 2 = 0), extra text NOT NULL DEFAULT 'kept');
            CREATE UNIQUE INDEX tags_folded ON tags (lower(name));
            CREATE TABLE links (id bigint PRIMARY KEY, tag_id int REFERENCES tags DEFERRABLE INITIALLY DEFERRED);
            CREATE TABLE notes (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, owner text NOT NULL UNIQUE);
            ALTER TABLE notes ENABLE ROW LEVEL SECURITY;
            CREATE POLICY anyone ON notes USING (true);
            GRANT USAGE ON SCHEMA lab TO pg_monitor;
            GRANT ALL ON lab."Read ings?", tags, links, notes, tags_id_seq TO pg_monitor;
            """, "SET ROLE pg_monitor");

    @AfterAll
    void close() {
        unit.close();
    }

    @Test
    void aPartitionedTableCountsExactlyAndNamesRowsThatFitNoPartition() {
        RecordStore readings = unit.store("Reading");
        readings.insert(rows(10, n -> row("id", 2 * n, "value", 0)));
        Rejects rejects = new Rejects();

        assertThat(readings.save(rows(21, n -> row("id", n, "value", n)).stream(), rejects.options()))
                .isEqualTo(new WriteResult(10, 9, 0, 1, 1));
        assertThat(rejects.places()).containsExactly("20  CHECK");
        assertThat(places(refusal(() -> readings.insert(List.of(row("id", 15)))).errors()))
                .containsExactly("0 id UNIQUE");
    }

    @Test
    void rulesThatOnlyTheTableKnowsAreTracedToTheirRows() {
        Rejects rejects = new Rejects();
        List<Map<String, @Nullable Object>> rows = rows(40, n -> row("name", "tag" + n));
        rows.get(5).put("weight", 3);
        rows.get(22).put("name", "TAG1");
        rows.get(30).put("weight", 1L << 40);

        assertThat(unit.store("Tag").insert(rows.stream(), rejects.options()).inserted())
                .isEqualTo(37);

        assertThat(rejects.places()).containsExactly("5 weight CHECK", "22 name UNIQUE", "30  CHECK");
        assertThat(unit.select("SELECT max(id), min(extra) FROM tags")).containsExactly("37|kept");
    }

    @Test
    void aDeferredReferenceNamesItsRowsUnlessTheApplicationHasMoreToWrite() {
        List<Map<String, @Nullable Object>> links = List.of(row("id", 1), row("id", 2, "tagId", -1));

        assertThat(places(refusal(() -> unit.store("Link").insert(links)).errors()))
                .containsExactly("1 tagId REFERENCE");
        unit.factory.runInTransaction(manager -> {
            assertThat(Records.of(manager).store("Link").insert(links).inserted())
                    .isEqualTo(2);
            Records.of(manager).store("Link").update(List.of(row("id", 2, "tagId", null)));
        });
    }

    @Test
    void rowSecurityAndAnIdentityThatMayNotBeDrawnFromAreNoHindrance() {
        assertThat(unit.store("Note").upsert(rows(Unit.MANY, n -> row("owner", "o" + n / 2)), "owner"))
                .isEqualTo(new WriteResult(Unit.MANY / 2, 0, 0, Unit.MANY / 2, 0));
    }
}
