package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.OptimisticLockException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many trees that were read and changed, whose plan reads only what it must. Each test has a tenant of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ManyTreesTest {
    private final Schemas schemas = Schemas.builder()
            .text("trees", """
            @schema Rack { id: int, org: string, code: string(unique), bins: hasMany(Bin, owned), @tenant(org) }
            @schema Bin {
                id: int, org: string, name: string
                rack: belongsTo(Rack, required, by: rackCode, to: code, onUpdate: cascade)
                @tenant(org), @version
            }
            @schema Aisle { id: int, org: string, code: string(unique), bins: hasMany(Bay, owned), @tenant(org) }
            @schema Bay {
                org: string, place: int, name: string
                aisle: belongsTo(Aisle, required, by: aisleCode, to: code, onUpdate: cascade)
                @primary(aisleCode, place), @tenant(org), @version
            }
            @schema Folder {
                id: int, org: string, name: string
                parent: belongsTo(Folder), folders: hasMany(Folder, owned, orderBy: name)
                @tenant(org), @version, @softDelete
            }
            @schema Drawer { id: int, org: string, bins: hasMany(Card, owned), @tenant(org) }
            @schema Card { code: string(primary), org: string, name: string, drawer: belongsTo(Drawer), @tenant(org) }""")
            .behaviour("Card", card -> card.beforeValidation(ManyTreesTest::lowered))
            .build();
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private static SchemaRecord lowered(SchemaRecord card) {
        return card.get("code") instanceof String code ? card.set("code", code.toLowerCase(Locale.ROOT)) : card;
    }

    private RecordStore store(String tenant, String schema) {
        return database.records.forTenant(tenant).store(schema);
    }

    private static SchemaRecord withFirst(SchemaRecord parent, String relation, UnaryOperator<SchemaRecord> change) {
        List<SchemaRecord> children = new ArrayList<>(parent.many(relation));
        children.set(0, change.apply(children.get(0)));
        return parent.set(relation, children);
    }

    private static Map<String, Object> folder(String name, Object... folders) {
        return Map.of("name", name, "folders", List.of(folders));
    }

    private static List<String> names(RecordStore store) {
        return store.all().stream()
                .map(row -> row.get("name") + " v" + row.get("version"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Rack Bin", "Aisle Bay"})
    void childrenChangeTogetherWithTheKeyThatTheyReferTo(String pair) {
        RecordStore parents = store(pair, pair.split(" ", -1)[0]);
        List<Object> bins = List.of(Map.of("place", 1, "name", "old"), Map.of("place", 2, "name", "kept"));
        parents.insert(List.of(Map.of("code", "a", "bins", bins), Map.of("code", "b", "bins", bins)));

        parents.save(parents.includes("bins").all().stream()
                .map(read ->
                        withFirst(read, "bins", bin -> bin.set("name", "new")).set("code", read.get("code") + "2"))
                .toList());

        assertThat(parents.all()).extracting("code").containsExactly("a2", "b2");
        assertThat(names(store(pair, pair.split(" ", -1)[1])))
                .containsExactly("new v1", "kept v0", "new v1", "kept v0");
    }

    @Test
    void aRowThatIsBothARootAndAChildIsGuardedByItsVersion() {
        RecordStore folders = store("twice", "Folder");
        folders.insert(List.of(folder("top", folder("inner", folder("leaf")))));
        List<SchemaRecord> read = folders.includes("folders").all();
        List<SchemaRecord> changed = List.of(
                withFirst(read.get(0), "folders", inner -> inner.set("name", "as a child")),
                withFirst(read.get(1), "folders", leaf -> leaf).set("name", "as a root"));

        assertThatThrownBy(() -> folders.save(changed)).isInstanceOf(OptimisticLockException.class);

        assertThat(names(folders)).containsExactly("top v0", "inner v0", "leaf v0");
    }

    @Test
    void aDeepChangeReachesOnlyItsOwnTenantsAncestors() {
        for (String tenant : List.of("deep", "twin")) {
            store(tenant, "Folder")
                    .insert(List.of(
                            folder("a", folder("a1", folder("a11")), folder("a2")),
                            folder("b", folder("b1", folder("b11")))));
        }
        RecordStore folders = store("deep", "Folder");
        List<SchemaRecord> roots =
                folders.where("parentId", null).includes("folders.folders").all();

        folders.save(List.of(
                withFirst(roots.get(0), "folders", a1 -> withFirst(a1, "folders", a11 -> a11.set("name", "new"))),
                withFirst(roots.get(1), "folders", b1 -> withFirst(b1, "folders", b11 -> b11))));

        assertThat(names(folders)).containsExactly("a v1", "b v0", "a1 v1", "a2 v0", "b1 v0", "new v1", "b11 v0");
        assertThat(names(store("twin", "Folder"))).hasSize(7).allMatch(name -> name.endsWith("v0"));
    }

    @Test
    void aChildThatWasDeletedSinceItWasReadIsNotFound() {
        RecordStore folders = store("gone", "Folder");
        folders.insert(List.of(folder("a", folder("a1")), folder("b", folder("b1"))));
        List<SchemaRecord> changed = folders.where("parentId", null).includes("folders").all().stream()
                .map(root -> withFirst(root, "folders", child -> child.set("name", "new")))
                .toList();
        folders.where("name", "b1").deleteAll();

        assertThatExceptionOfType(InvalidRecordException.class)
                .isThrownBy(() -> folders.save(changed))
                .satisfies(refusal -> assertThat(refusal.errors())
                        .extracting(error -> error.row() + " " + error.field() + " " + error.code())
                        .containsExactly("1 folders[0].id NOT_FOUND"));
    }

    @Test
    void aHookMayChangeTheKeyOfAChildThatWasRead() {
        RecordStore drawers = store("tidied", "Drawer");
        drawers.insert(List.of(Map.of("id", 1), Map.of("id", 2)));
        postgres.execute("insert into cards (org, code, drawer_id) values ('tidied', 'A', 1), ('tidied', 'B', 2)");

        drawers.save(drawers.includes("bins").all().stream()
                .map(read -> withFirst(read, "bins", card -> card.set("name", "new")))
                .toList());

        assertThat(store("tidied", "Card").all()).extracting("code").containsExactly("a", "b");
    }

    @Test
    void childrenAreLockedInTheOrderOfTheirKeys() throws Exception {
        RecordStore folders = store("locks", "Folder");
        folders.insert(List.of(folder("a", folder("a1")), folder("b", folder("b1"))));
        List<SchemaRecord> backwards =
                folders.where("parentId", null).orderBy("-name").includes("folders").all().stream()
                        .map(root -> withFirst(root, "folders", child -> child.set("name", "new")))
                        .toList();
        String lock = "select 1 from folders where org = 'locks' and name = '%s' for no key update nowait";
        String waits = "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";

        CompletableFuture<?> save;
        try (Connection rival = database.pool.getConnection();
                Statement statement = rival.createStatement()) {
            statement.execute("begin;" + lock.formatted("a1"));
            save = CompletableFuture.runAsync(() -> folders.save(backwards));
            while (!save.isDone() && database.sql(waits) == null) {
                Thread.onSpinWait();
            }
            try {
                // A writer that keeps to that order would now deadlock with one that holds the later row.
                statement.execute(lock.formatted("b1"));
            } finally {
                statement.execute("commit");
            }
        }
        save.get(60, TimeUnit.SECONDS);

        assertThat(folders.where("name", "new").count()).isEqualTo(2);
    }
}
