package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.MANY;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Shop.class)
class ClearedValuesTest {
    private static final BulkOptions LENIENT = BulkOptions.defaults().rejectsTo(reject -> {});

    private static Map<String, Long> cleared(RecordStore store, List<?> rows, BulkOptions options) {
        List<Map<String, Long>> heard = new ArrayList<>();
        store.save(rows.stream(), options.onCleared(heard::add));
        assertThat(heard).hasSize(1);
        return heard.get(0);
    }

    @Test
    void repeatedKeysAndRefusedRowsAreCountedAsIfSavedInOrder(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(MANY, n -> row("email", n + "@example.com", "name", "Old", "tier", "gold", "low", 5)));
        List<Map<String, @Nullable Object>> blanks =
                rows(MANY, n -> row("id", n + 1, "tier", null, "low", "", "high", null, "version", null));
        blanks.get(7).put("teamId", 404);
        blanks.addAll(List.of(row("id", 1, "low", null), row("id", 2, "low", 6), row("id", 2, "low", null)));
        Map<String, Long> expected = Map.of("tier", MANY - 1L, "low", (long) MANY);

        assertThat(cleared(members, blanks, LENIENT.dryRun())).isEqualTo(expected);
        assertThat(cleared(members, blanks, LENIENT)).isEqualTo(expected);
        assertThat(cleared(members, blanks.subList(0, 100), LENIENT)).isEmpty();
    }

    @Test
    void aPassThatStartsOverIsNotCounted(Unit unit) {
        RecordStore nodes = unit.store("Node");
        nodes.insert(row("id", 1, "label", "first", "twin", 1));
        List<Map<String, @Nullable Object>> all = rows(MANY, n -> row("id", n + 1, "label", "n" + n, "twin", null));
        all.get(MANY / 2).put("parentId", MANY);

        assertThat(cleared(nodes, all, BulkOptions.defaults())).isEqualTo(Map.of("twin", 1L));
    }

    @Test
    void anUpdateThatATriggerSkipsClearsNothingAndHooksChangeNoCount() {
        Schemas schemas = Schemas.parse("@schema Note { id: int, text: string, rank: int(default: 1) }")
                .with("Note", note -> note.beforeSave(record -> record).hooksInBulk());
        try (Unit unit = new Unit(schemas)) {
            unit.database.execute("""
                    INSERT INTO notes VALUES (1, 'kept', 5), (2, 'lost', 5);
                    CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
                    CREATE TRIGGER skip BEFORE UPDATE ON notes FOR EACH ROW WHEN (OLD.id = 1) EXECUTE FUNCTION skip()
                    """);

            assertThat(cleared(unit.store("Note"), rows(2, n -> row("id", n + 1, "text", null, "rank", null)), LENIENT))
                    .isEqualTo(Map.of("text", 1L, "rank", 1L));
        }
    }
}
