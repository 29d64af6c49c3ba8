package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Lists whose later records are made while the server works on the earlier ones. */
@ExtendWith(Shop.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongListTest {
    private static final int LONG = 22_000;

    @Test
    void aLazyValueIsReadOnTheCallersThreadAndCanUseItsConnection(Unit unit) {
        Set<Thread> readers = ConcurrentHashMap.newKeySet();
        List<Map<String, @Nullable Object>> all = rows(LONG, n -> row("whole", n));
        unit.factory.runInTransaction(manager -> {
            all.get(17_000).put("tags", new AbstractList<String>() {
                @Override
                public String get(int index) {
                    readers.add(Thread.currentThread());
                    return (String) manager.createNativeQuery("select 'loaded'").getSingleResult();
                }

                @Override
                public int size() {
                    return 1;
                }
            });
            assertThat(Records.of(manager).store("Sample").insert(all)).isEqualTo(new WriteResult(LONG, 0, 0, 0, 0));
        });

        assertThat(readers).containsExactly(Thread.currentThread());
        assertThat(unit.select("SELECT count(DISTINCT whole), max(tags ->> 0) FROM samples"))
                .containsExactly(LONG + "|loaded");
    }

    @Test
    void aLateKeyStartsTheWriteOver(Unit unit) {
        List<Map<String, @Nullable Object>> all = rows(LONG, n -> row("label", "n" + n));
        all.get(12_000).put("id", 7);

        assertThat(unit.store("Node").insert(all)).isEqualTo(new WriteResult(LONG, 0, 0, 0, 0));
        assertThat(unit.select("SELECT label FROM nodes WHERE id = 7")).containsExactly("n12000");
    }

    @Test
    void aLateFaultKeepsEveryRowOut(Unit unit) {
        List<Map<String, @Nullable Object>> all = rows(LONG, n -> row("name", n == 21_000 ? null : "Team " + n));

        assertThat(places(refusal(() -> unit.store("Team").insert(all)).errors()))
                .containsExactly("21000 name REQUIRED");
        assertThat(unit.select("SELECT count(*) FROM teams")).containsExactly("0");
    }
}
