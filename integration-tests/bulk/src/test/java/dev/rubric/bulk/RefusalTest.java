package dev.rubric.bulk;

import static dev.rubric.bulk.SavingTest.member;
import static dev.rubric.bulk.Unit.MANY;
import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.EntityManager;
import java.sql.SQLException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Shop.class)
class RefusalTest {
    private static final List<String> FAULTS = List.of(
            "3 name MIN_LENGTH",
            "7 email UNIQUE",
            "6000 email UNIQUE",
            "6000 teamId REFERENCE",
            "11000 name REQUIRED",
            "11002 badge UNIQUE",
            "11999 low TYPE");

    private static List<Map<String, @Nullable Object>> faulty(Unit unit) {
        unit.store("Team").insert(row("id", 1, "name", "one"));
        unit.store("Member").insert(member(7));
        List<Map<String, @Nullable Object>> rows = rows(MANY, SavingTest::member);
        rows.get(3).put("name", "x");
        rows.get(6000).putAll(row("email", "m1@example.com", "teamId", 404));
        rows.get(11_000).remove("name");
        rows.get(11_001).putAll(row("teamId", 1, "badge", 1));
        rows.get(11_002).putAll(row("teamId", 1, "badge", 1));
        rows.get(11_999).put("low", "12abc");
        return rows;
    }

    @Test
    void aRefusedBatchNamesEveryOffendingRowAndChangesNothing(Unit unit) {
        List<Map<String, @Nullable Object>> rows = faulty(unit);

        InvalidRecordException refusal = refusal(() -> unit.store("Member").insert(rows));

        assertThat(places(refusal.errors())).isEqualTo(FAULTS);
        assertThat(refusal.refusedByDatabase()).isTrue();
        assertThat(refusal).hasCauseInstanceOf(SQLException.class).message().doesNotContain("example.com");
        assertThat(unit.store("Member").count()).isOne();
    }

    @Test
    void aLongInsertThatOnlyTheDatabaseRefusesNamesItsEarliestRows(Unit unit) {
        unit.store("Member").insert(member(0));
        List<Map<String, @Nullable Object>> rows = rows(MANY, SavingTest::member);
        rows.get(2).put("email", "m1@example.com");
        rows.get(4).put("teamId", 404);

        InvalidRecordException refusal = refusal(() -> unit.store("Member").insert(rows));

        assertThat(places(refusal.errors())).containsExactly("0 email UNIQUE", "2 email UNIQUE", "4 teamId REFERENCE");
        assertThat(unit.store("Member").count()).isOne();
    }

    @Test
    void aSinkGetsTheSameRowsReadyToFix(Unit unit) {
        Rejects rejects = new Rejects();
        RecordStore members = unit.store("Member");

        assertThat(members.insert(faulty(unit).stream(), rejects.options()))
                .isEqualTo(new WriteResult(MANY - 6, 0, 0, 0, 6));

        assertThat(rejects.places()).isEqualTo(FAULTS);
        SchemaRecord last = rejects.rows.get(5).record();
        assertThat(last.get("low")).isEqualTo("12abc");
        assertThat(last.errorCode("low")).isEqualTo("TYPE");
        assertThat(last.isSupplied("tier")).isFalse();
        assertThat(members.insert(List.of(last.set("low", 12))).inserted()).isOne();
    }

    @Test
    void anExceptionNamesTheFirstThousandRowsAndASinkGetsAll(Unit unit) {
        List<Map<String, @Nullable Object>> rows =
                rows(MANY, n -> row("email", n % 2 == 0 ? "bad" + n : "same@example.com", "name", "Name"));
        Rejects rejects = new Rejects();

        assertThat(refusal(() -> unit.store("Member").insert(rows)).errors())
                .hasSize(1000)
                .last()
                .extracting(ValidationError::row)
                .isEqualTo(1000);
        unit.store("Member").insert(rows.stream(), rejects.options());
        assertThat(rejects.rows.stream().map(BulkOptions.Reject::row).toList())
                .hasSize(MANY - 1)
                .isSorted();
        assertThat(rejects.rows.get(MANY - 3).errors().get(0).explain()).contains("bad" + (MANY - 2));
    }

    @Test
    void aRefusalInJavaLeavesTheTransactionUsable(Unit unit) {
        unit.factory.runInTransaction(manager -> {
            RecordStore members = Records.of(manager).store("Member");
            members.insert(List.of(member(-1)));
            List<Map<String, @Nullable Object>> rows = rows(MANY, SavingTest::member);
            rows.add(row("email", "late"));

            assertThat(refusal(() -> members.insert(rows)).refusedByDatabase()).isFalse();
            members.insert(List.of(member(-2)));
        });

        assertThat(unit.select("SELECT name FROM members ORDER BY id")).containsExactly("Member -1", "Member -2");
    }

    @Test
    void aRefusalByTheDatabaseDoomsTheTransaction(Unit unit) {
        unit.store("Member").insert(member(1));
        try (EntityManager manager = unit.factory.createEntityManager()) {
            manager.getTransaction().begin();
            RecordStore members = Records.of(manager).store("Member");

            assertThat(refusal(() -> members.insert(rows(2, SavingTest::member)))
                            .refusedByDatabase())
                    .isTrue();
            assertThat(manager.getTransaction().getRollbackOnly()).isTrue();
            manager.getTransaction().rollback();
        }
    }

    @Test
    void oneClashHasOneFieldAndCodeOnEveryPath(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(rows(2, SavingTest::member));
        Map<String, @Nullable Object> patch = row("id", 2, "email", "M0@example.com");

        assertThat(Stream.<Runnable>of(
                                () -> members.insert(List.of(member(5), member(0))),
                                () -> members.update(List.of(row("id", 1), patch)),
                                () -> members.save(List.of(member(5), patch)),
                                () -> members.insert(member(0)),
                                () -> members.save(patch))
                        .flatMap(write -> places(refusal(write).errors()).stream()))
                .containsExactly(
                        "1 email UNIQUE", "1 email UNIQUE", "1 email UNIQUE", "-1 email UNIQUE", "-1 email UNIQUE");
    }

    /** The database meets the rows in the order in which they are stored, which is that of the input only by chance. */
    @ParameterizedTest
    @CsvSource({"1, 2", "2, 1"})
    void aUniqueValueIsFreeOnlyAfterTheRowThatGivesItUp(int taker, int giver, Unit unit) {
        RecordStore teams = unit.store("Team");
        teams.insert(rows(2, n -> row("id", n + 1, "name", "c" + (n + 1))));
        Map<String, @Nullable Object> takes = row("id", taker, "name", "c" + giver);
        Map<String, @Nullable Object> gives = row("id", giver, "name", "other");

        for (Map<String, @Nullable Object> early : List.of(takes, row("name", "c" + giver))) {
            assertThatExceptionOfType(InvalidRecordException.class)
                    .isThrownBy(() -> teams.save(List.of(early, gives)))
                    .satisfies(refusal -> assertThat(places(refusal.errors())).containsExactly("0 name UNIQUE"));
        }
        Rejects rejects = new Rejects();
        teams.update(Stream.of(takes, gives), rejects.options().dryRun());
        assertThat(rejects.places()).containsExactly("0 name UNIQUE");

        assertThat(teams.save(List.of(gives, takes, row("name", "c" + taker))))
                .isEqualTo(new WriteResult(1, 2, 0, 0, 0));
        assertThat(unit.select("SELECT name FROM teams WHERE id = " + taker)).containsExactly("c" + giver);
    }

    /** A reference to a later row puts the whole write in one statement. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachRowMayTakeTheValueOfTheOneBefore(boolean withLaterReference, Unit unit) {
        RecordStore nodes = unit.store("Node");
        nodes.insert(rows(400, n -> row("id", n + 1, "label", "c" + n)));
        unit.database.execute("ANALYZE nodes");
        List<Map<String, @Nullable Object>> shifted = rows(400, n -> row("id", 400 - n, "label", "c" + (400 - n)));
        shifted.add(0, row("id", 500, "label", "first", "parentId", withLaterReference ? 501 : null));
        shifted.add(row("id", 501, "label", "c0"));

        assertThat(nodes.save(shifted)).isEqualTo(new WriteResult(2, 400, 0, 0, 0));

        assertThat(unit.select("SELECT count(*) FROM nodes WHERE label = 'c' || id"))
                .containsExactly("400");
    }

    @Test
    void aBatchThatBreaksARuleUsesUpNoKeys(Unit unit) {
        RecordStore members = unit.store("Member");

        refusal(() ->
                members.insert(List.of(member(1), row("id", 700, "email", "a@example.com", "name", "Ann"), row())));

        assertThat(members.insert(member(1)).get("id")).isEqualTo(1L);
    }

    @Test
    void whatIsNotARowIsOneErrorOfThatRow(Unit unit) {
        Rejects inserted = new Rejects();
        Rejects updated = new Rejects();

        unit.store("Member").insert(Stream.of(member(0), "text", null), inserted.options());
        unit.store("Member").update(Stream.of(row("id", 1, "low", 1), "text", null), updated.options());

        assertThat(inserted.places()).containsExactly("1  TYPE", "2  TYPE").isEqualTo(updated.places());
        assertThat(unit.select("SELECT low FROM members")).containsExactly("1");
    }

    @Test
    void aSinkThatFailsLeavesNothing(Unit unit) {
        BulkOptions failing = BulkOptions.defaults().rejectsTo(reject -> {
            throw new IllegalStateException("disk full");
        });

        unit.factory.runInTransaction(manager -> assertThatThrownBy(
                        () -> Records.of(manager).store("Member").insert(Stream.of(member(0), row()), failing))
                .hasMessage("disk full"));

        assertThat(unit.store("Member").count()).isZero();
    }

    @Test
    void aSourceThatFailsMidwayLeavesNothing(Unit unit) {
        List<Map<String, @Nullable Object>> failing = new AbstractList<>() {
            @Override
            public Map<String, @Nullable Object> get(int index) {
                if (index == MANY - 1) {
                    throw new IllegalStateException("unreadable");
                }
                return member(index);
            }

            @Override
            public int size() {
                return MANY;
            }
        };

        assertThatThrownBy(() -> unit.store("Member").insert(failing)).hasMessage("unreadable");
        assertThat(unit.store("Member").count()).isZero();
    }

    @Test
    void aRowNeedsItsRequiredFieldsOnlyWhenItIsNew(Unit unit) {
        RecordStore members = unit.store("Member");
        members.insert(List.of(row("email", "a@example.com", "name", "Ann", "low", 5)));

        InvalidRecordException refusal = refusal(() -> members.upsert(
                List.of(
                        row("email", "a@example.com", "high", 4),
                        row("email", "b@example.com", "low", "x"),
                        row("email", "a\0@example.com", "name", "Nul")),
                "email"));

        assertThat(places(refusal.errors()))
                .containsExactly("0 high CHECK", "1 name REQUIRED", "1 low TYPE", "2 email FORMAT");
    }

    @Test
    void aDeleteNamesEveryRowThatIsStillReferredTo(Unit unit) {
        RecordStore teams = unit.store("Team");
        teams.insert(rows(4, n -> row("id", n, "name", "t" + n)));
        unit.store("Member")
                .insert(rows(2, n -> row("email", n + "@example.com", "name", "Name", "teamId", 2 * n + 1)));

        assertThat(places(refusal(() -> teams.delete(rows(4, n -> row("id", n))))
                        .errors()))
                .containsExactly("1 id REFERENCE", "3 id REFERENCE");
        assertThat(teams.count()).isEqualTo(4);
    }

    /** Few keys and values, so that rows clash, repeat and hand values on all the time. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aBatchDoesWhatSavingItsRowsOneByOneDoes(long seed, Unit unit) {
        Random random = new Random(seed);
        List<Map<String, @Nullable Object>> rows = rows(150, n -> {
            Map<String, @Nullable Object> row = row(
                    "email",
                    random.nextInt(20) + "@example.com",
                    "name",
                    "n".repeat(1 + random.nextInt(4)),
                    "teamId",
                    random.nextInt(3),
                    "badge",
                    random.nextInt(4),
                    "low",
                    random.nextInt(4),
                    "high",
                    random.nextInt(9));
            row.keySet().removeIf(field -> random.nextInt(4) == 0);
            row.put("id", 1 + random.nextInt(15));
            return row;
        });
        String table = "SELECT id, email, name, team_id, badge, low, high, version FROM members ORDER BY id";
        RecordStore members = unit.store("Member");
        unit.store("Team").insert(rows(2, n -> row("id", n, "name", "t" + n)));
        List<Integer> refused = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            Map<String, @Nullable Object> row = rows.get(i);
            if (refusal(() -> members.save(row)) != null) {
                refused.add(i);
            }
        }
        List<String> oneByOne = unit.select(table);
        unit.empty("members");
        Rejects rejects = new Rejects();

        members.save(
                rows.subList(0, 30).stream(),
                BulkOptions.defaults().rejectsTo(reject -> refused.remove((Integer) reject.row())));
        members.save(rows.subList(30, 150).stream(), rejects.options());

        assertThat(unit.select(table)).isNotEmpty().isEqualTo(oneByOne);
        assertThat(rejects.rows.stream().map(reject -> reject.row() + 30))
                .isNotEmpty()
                .isEqualTo(refused);
    }
}
