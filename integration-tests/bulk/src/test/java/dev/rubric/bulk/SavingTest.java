package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.MANY;
import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Shop.class)
class SavingTest {
    static Map<String, @Nullable Object> member(int n) {
        return row("email", "m" + n + "@example.com", "name", "Member " + n);
    }

    @Test
    void newRowsGetKeysInTheirOrderAndDefaults(Unit unit) {
        assertThat(unit.store("Member").insert(rows(MANY, SavingTest::member)))
                .isEqualTo(new WriteResult(MANY, 0, 0, 0, 0));

        assertThat(
                        unit.select(
                                "SELECT count(*) FROM members WHERE name = 'Member ' || id - 1 AND tier = 'basic' AND version = 0 AND created_at = updated_at"))
                .containsExactly("" + MANY);
    }

    @Test
    void upsertCountsExactlyAndBurnsNoKeys(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(MANY / 2, n -> member(2 * n)));
        List<Map<String, @Nullable Object>> all = rows(MANY, SavingTest::member);
        all.get(10).put("name", "Renamed");

        assertThat(members.upsert(all, "email")).isEqualTo(new WriteResult(MANY / 2, 1, 0, MANY / 2 - 1, 0));
        assertThat(members.upsert(all, "email")).isEqualTo(new WriteResult(0, 0, 0, MANY, 0));
        assertThat(members.insert(member(-1)).get("id")).isEqualTo(MANY + 1L);
        assertThat(unit.select("SELECT name, version FROM members WHERE version > 0 OR updated_at > created_at"))
                .containsExactly("Renamed|1");
    }

    @Test
    void eachRowChangesOnlyWhatItSupplies(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(3, n -> row("email", n + "@example.com", "name", "Old", "tier", "gold", "low", 5)));

        members.save(List.of(row("id", 1, "name", "New"), row("id", 2, "low", null), row("id", 3, "tier", null)));

        assertThat(unit.select("SELECT name, tier, low FROM members ORDER BY id"))
                .containsExactly("New|gold|5", "Old|gold|null", "Old|basic|5");
    }

    @Test
    void aKeyThatComesAgainActsAsIfSavedInOrder(Unit unit) {
        WriteResult result = unit.store("Member")
                .upsert(
                        List.of(
                                row("email", "a@example.com", "name", "Ann", "low", 1),
                                row("email", " A@example.com", "high", 2),
                                row("email", "a@example.com", "high", 2),
                                row("email", "a@example.com", "name", "Anna")),
                        "email");

        assertThat(result).isEqualTo(new WriteResult(1, 2, 0, 1, 0));
        assertThat(unit.select("SELECT name, low, high, version FROM members")).containsExactly("Anna|1|2|2");
    }

    @Test
    void aUniqueValueCanBeHandedOn(Unit unit) {
        RecordStore teams = unit.store("Team");
        teams.insert(List.of(row("id", 1, "name", "a"), row("id", 2, "name", "b")));

        WriteResult result =
                teams.save(List.of(row("id", 1, "name", "x"), row("id", 2, "name", "a"), row("id", 1, "name", "b")));

        assertThat(result.updated()).isEqualTo(3);
        assertThat(unit.select("SELECT name FROM teams ORDER BY id")).containsExactly("b", "a");
    }

    @Test
    void recordsThatWereReadWriteOnlyTheirChanges(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(2, SavingTest::member));
        RecordTable read = members.orderBy("id").all();
        unit.database.execute("UPDATE members SET low = 7");

        assertThat(members.update(List.of(read.get(0).set("name", "New"), read.get(1))))
                .isEqualTo(new WriteResult(0, 1, 0, 1, 0));
        assertThat(unit.select("SELECT name, low, version FROM members ORDER BY id"))
                .containsExactly("New|7|1", "Member 1|7|0");
    }

    @Test
    void aStaleVersionIsAConflict(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(2, SavingTest::member));
        List<Map<String, @Nullable Object>> edits =
                List.of(row("id", 1, "name", "One", "version", 0), row("id", 2, "name", "Two", "version", 4));
        Rejects rejects = new Rejects();

        assertThatThrownBy(() -> members.update(edits)).isInstanceOf(OptimisticLockException.class);
        assertThat(members.update(edits.stream(), rejects.options()).updated()).isOne();
        assertThat(rejects.places()).containsExactly("1 version STALE");
    }

    @Test
    void updateSkipsUnknownKeysAndUpdateOnlyNamesThem(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(1, SavingTest::member));
        Rejects rejects = new Rejects();

        assertThat(members.update(List.of(row("id", 1, "low", 1), row("id", 9, "low", 1))))
                .isEqualTo(new WriteResult(0, 1, 0, 1, 0));
        members.upsert(
                Stream.of(row("email", "m0@example.com", "low", 2), member(5), row("low", 3)),
                rejects.options().updateOnly(),
                "email");

        assertThat(rejects.places()).containsExactly("1 email NOT_FOUND", "2 email REQUIRED");
        assertThat(unit.select("SELECT low FROM members")).containsExactly("2");
    }

    @Test
    void aSoftDeletedRowFreesItsUniqueValuesAndKeepsItsKey(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(2, SavingTest::member));

        assertThat(members.delete(List.of(row("id", 1), row("id", 1), row("id", 8))))
                .isEqualTo(new WriteResult(0, 0, 1, 2, 0));
        assertThat(members.update(List.of(row("id", 1, "low", 1))).affected()).isZero();
        assertThat(places(refusal(() -> members.save(List.of(row("id", 1, "low", 1))))
                        .errors()))
                .containsExactly("0 id UNIQUE");
        assertThat(members.upsert(List.of(member(0)), "email").inserted()).isOne();
        assertThat(unit.select("SELECT id, version, deleted_at IS NULL FROM members ORDER BY id"))
                .containsExactly("1|1|false", "2|0|true", "3|0|true");
    }

    @Test
    void generatedKeysKeepClearOfGivenOnes(Unit unit) {
        RecordStore teams = unit.store("Team");
        teams.insert(List.of(row("id", 5, "name", "low")));
        assertThat(teams.insert(row("name", "first")).get("id")).isEqualTo(10_001L);

        List<Map<String, @Nullable Object>> rows = rows(MANY, n -> row("name", "t" + n));
        rows.add(row("id", 10_002, "name", "given late"));
        assertThat(teams.save(rows).inserted()).isEqualTo(MANY + 1);

        teams.insert(List.of(row("id", 5_000_000_000L, "name", "far")));
        assertThat(teams.insert(row("name", "next")).get("id")).isEqualTo(5_000_000_001L);
    }

    @Test
    void aDryRunCountsAndLeavesNoTrace(Unit unit) {
        RecordStore teams = unit.store("Team");
        List<Map<String, @Nullable Object>> rows = rows(MANY, n -> row("name", "t" + n % (MANY - 1)));
        rows.add(row("id", 900_000, "name", "given"));
        List<Long> progress = new ArrayList<>();

        WriteResult result =
                teams.save(rows.stream(), new Rejects().options().dryRun().onProgress(progress::add));

        assertThat(result).isEqualTo(new WriteResult(MANY, 0, 0, 0, 1));
        assertThat(progress).isSorted().hasSizeGreaterThan(1).endsWith(MANY + 1L);
        assertThat(teams.count()).isZero();
        assertThat(teams.insert(row("name", "first")).get("id")).isEqualTo(10_001L);
    }

    @Test
    void aCompositeKeyMatchesAsAWhole(Unit unit) {
        String sku = "01ARZ3NDEKTSV4RRFFQ69G5FAV";
        RecordStore stocks = unit.store("Stock");
        stocks.insert(List.of(row("shop", "a", "sku", sku, "count", 1)));

        assertThat(stocks.upsert(
                        List.of(row("shop", "a", "sku", sku, "count", 2), row("shop", "b", "sku", sku, "count", 2)),
                        "sku",
                        "shop"))
                .isEqualTo(new WriteResult(1, 1, 0, 0, 0));
        assertThat(stocks.delete(List.of(row("shop", "a", "sku", sku))).affected())
                .isOne();
        assertThat(unit.select("SELECT shop FROM stocks")).containsExactly("b");
        assertThatThrownBy(() -> stocks.upsert(List.of(row("count", 1)), "count"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("shop, sku");
    }

    @Test
    void onlyTheBeforeValidationHookRunsAndEnsureSeesStoredFields(Unit unit) {
        RecordStore slots = unit.store("Slot");
        slots.insert(List.of(row("code", "a", "from", 1, "to", 2)));

        assertThat(places(refusal(() -> slots.upsert(List.of(row("code", "a", "to", 50)), "code"))
                        .errors()))
                .containsExactly("0 to CHECK");
        assertThat(unit.select("SELECT code, \"to\" FROM slots")).containsExactly("#a|2");
    }

    @Test
    void noRowsAreNoWork(Unit unit) {
        RecordStore members = unit.store("Member");

        assertThat(List.of(members.insert(List.of()), members.save(List.of()), members.delete(List.of())))
                .containsOnly(new WriteResult(0, 0, 0, 0, 0));
    }

    @Test
    void aWriteSeesItsTransactionAndIsUndoneWithIt(Unit unit) {
        try (EntityManager manager = unit.factory.createEntityManager()) {
            manager.getTransaction().begin();
            RecordStore members = Records.of(manager).store("Member");
            manager.persist(unit.schemas.get("Member").record(member(0)));

            assertThat(members.upsert(List.of(row("email", "m0@example.com", "low", 3), member(1)), "email"))
                    .isEqualTo(new WriteResult(1, 1, 0, 0, 0));
            assertThat(members.find(1).orElseThrow().get("low")).isEqualTo(3L);
            manager.getTransaction().rollback();
        }
        assertThat(unit.store("Member").count()).isZero();
    }

    @Test
    void plainSqlGetsKeysAfterGivenOnes(Unit unit) {
        unit.store("Node").save(List.of(row("id", 41, "label", "given")));

        assertThat(unit.select("INSERT INTO nodes (label) VALUES ('by SQL') RETURNING id"))
                .containsExactly("42");
        assertThat(unit.select("INSERT INTO samples DEFAULT VALUES RETURNING id IS NOT NULL"))
                .containsExactly("true");
    }

    @Test
    void rowsMayBeStreamedFromTheSameTransaction(Unit unit) {
        unit.store("Member").insert(rows(MANY, SavingTest::member));

        unit.factory.runInTransaction(manager -> {
            Records records = Records.of(manager);
            try (Stream<SchemaRecord> members = records.store("Member").stream()) {
                records.store("Team")
                        .insert(members.map(member -> row("name", member.get("name"))), BulkOptions.defaults());
            }
        });

        assertThat(unit.store("Team").count()).isEqualTo(MANY);
    }
}
