package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.MANY;
import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Shop.class)
class SelfReferenceTest {
    private static Map<String, @Nullable Object> node(int id, @Nullable Integer parent) {
        return row("id", id, "label", "n" + id, "parentId", parent);
    }

    @Test
    void rowsMayReferToLaterOnesEvenInARing(Unit unit) {
        RecordStore nodes = unit.store("Node");

        assertThat(nodes.save(rows(MANY, n -> node(n, (n + 1) % MANY))).inserted())
                .isEqualTo(MANY);

        assertThat(unit.select("SELECT count(*) FROM nodes WHERE parent_id = (id + 1) % " + MANY))
                .containsExactly("" + MANY);
        assertThat(unit.select("SELECT count(*) FROM pg_class WHERE relpersistence = 't'"))
                .containsExactly("0");
    }

    @Test
    void aStoredRowMayBePointedAtALaterOneAndChangedAgain(Unit unit) {
        RecordStore nodes = unit.store("Node");
        nodes.insert(List.of(row("id", 0, "label", "old", "twin", 0)));
        List<Map<String, @Nullable Object>> rows = rows(MANY, n -> node(n, null));
        rows.set(0, row("id", 0, "parentId", MANY - 1));
        rows.addAll(List.of(row("id", 0, "label", "new"), row("id", 1, "twin", 2), row("label", "old")));

        assertThat(nodes.save(rows)).isEqualTo(new WriteResult(MANY, 3, 0, 0, 0));
        assertThat(unit.select(
                        "SELECT id, label, parent_id, twin FROM nodes WHERE id < 2 OR label = 'old' ORDER BY id"))
                .containsExactly("0|new|" + (MANY - 1) + "|0", "1|n1|null|2", MANY + "|old|null|null");
    }

    @Test
    void aRowThatRefersToARejectedRowIsRejected(Unit unit) {
        Rejects rejects = new Rejects();
        List<Map<String, @Nullable Object>> rows = List.of(
                node(1, 2),
                node(2, 3),
                row("id", 3),
                node(4, 5),
                node(5, null),
                row("id", 6, "label", "n5"),
                row("id", 7, "label", "n7", "twin", 6),
                node(8, 404),
                node(9, 8),
                node(5, 404));

        assertThat(unit.store("Node").save(rows.stream(), rejects.options())).isEqualTo(new WriteResult(2, 0, 0, 0, 8));

        assertThat(rejects.places())
                .containsExactly(
                        "0 parentId REFERENCE",
                        "1 parentId REFERENCE",
                        "2 label REQUIRED",
                        "5 label UNIQUE",
                        "6 twin REFERENCE",
                        "7 parentId REFERENCE",
                        "8 parentId REFERENCE",
                        "9 parentId REFERENCE");
        assertThat(unit.select("SELECT id, parent_id FROM nodes ORDER BY id")).containsExactly("4|5", "5|null");
    }

    @Test
    void aLongChainFallsWithItsEnd(Unit unit) {
        Rejects rejects = new Rejects();

        WriteResult result = unit.store("Node").insert(rows(MANY, n -> node(n, n + 1)).stream(), rejects.options());

        assertThat(result).isEqualTo(new WriteResult(0, 0, 0, 0, MANY));
    }

    @Test
    void parentsGoWithTheirChildrenInAnyOrder(Unit unit) {
        RecordStore nodes = unit.store("Node");
        nodes.insert(rows(MANY, n -> node(n, n == 0 ? null : n - 1)));

        assertThat(places(refusal(() -> nodes.delete(List.of(row("id", 0), row("id", MANY - 1), row("id", 1))))
                        .errors()))
                .containsExactly("0 id REFERENCE", "2 id REFERENCE");
        unit.database.execute("CREATE INDEX IF NOT EXISTS nodes_by_twin ON nodes (twin)");
        assertThat(nodes.delete(rows(MANY, n -> row("id", n))).deleted()).isEqualTo(MANY);
    }
}
