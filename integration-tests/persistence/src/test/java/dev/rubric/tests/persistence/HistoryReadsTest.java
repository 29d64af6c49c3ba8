package dev.rubric.tests.persistence;

import static dev.rubric.jpa.HistoryEntry.Operation.DELETE;
import static dev.rubric.jpa.HistoryEntry.Operation.ERASE;
import static dev.rubric.jpa.HistoryEntry.Operation.INSERT;
import static dev.rubric.jpa.HistoryEntry.Operation.RESTORE;
import static dev.rubric.jpa.HistoryEntry.Operation.UPDATE;
import static dev.rubric.tests.persistence.Shop.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.SchemaRecord.Change;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewStore;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A row's entries, queries of the past, erasure and pruning, as a role that row security holds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HistoryReadsTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Land { id: int, name: string }
            @schema Client {
                id: int, name: string, score: int, pin: string | {hidden: true}, land: belongsTo(Land)
                bills: hasMany(Bill, owned), card: hasOne(Card), tags: hasMany(Tag, through: Label)
                @softDelete
                @history
            }
            @schema Bill { id: int, total: money, extra: json, client: belongsTo(Client, onDelete: cascade), @history }
            @schema Card { id: int, code: string, client: belongsTo(Client, onDelete: cascade), @version, @history }
            @schema Tag { id: int, name: string, @history }
            @schema Label { id: int, client: belongsTo(Client, onDelete: cascade), tag: belongsTo(Tag), @history }
            @schema Note { id: int, org: int, body: string, @tenant(org, rowSecurity), @history }
            @schema Slip { id: int, org: int, body: string, parent: belongsTo(Slip), @tenant(org), @history }
            """);

    private final TestDatabase postgres = Database.migrated(SCHEMAS);
    private final Database database =
            new Database(postgres.url(), Database.pool(postgres.createOrdinaryRole(), 2), SCHEMAS, Map.of());
    private final Records records = database.records;
    private final RecordStore clients = records.store("Client");
    private final RecordStore bills = records.store("Bill");

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @BeforeEach
    void fill() {
        Stream.of("labels", "tags", "cards", "bills", "clients", "lands", "notes", "slips")
                .forEach(table -> database.sql(
                        "delete from " + table + (table.equals("lands") ? "" : "; delete from " + table + "_history")));
        database.sql("""
                insert into lands (id, name) values (1, 'NL');
                insert into clients (id, name, score, pin, land_id) values (1, 'Ada', 10, '1234', 1), (2, 'Bob', 20, null, 1);
                insert into bills (id, total, extra, client_id) values (1, 5, '{"a": 1}', 1), (2, 7, null, 1);
                insert into cards (id, code, client_id, version) values (1, 'old', 1, 0);
                insert into tags (id, name) values (1, 'red');
                insert into labels (id, client_id, tag_id) values (1, 1, 1)""");
    }

    private Instant now() {
        return ((Timestamp) database.sql("select clock_timestamp()")).toInstant();
    }

    private static List<Object> names(RecordQuery query) {
        return query.all().stream().<Object>map(row -> row.get("name")).toList();
    }

    @Test
    void entriesComeOldestFirstWithWhatEachChanged() {
        clients.update(map("id", 1, "name", "Ada L"));
        clients.deleteByKey(1);
        clients.restore(map("id", 1));
        clients.hardDelete(map("id", 1));

        List<HistoryEntry> entries = clients.history(1);
        assertThat(entries)
                .extracting(HistoryEntry::operation)
                .containsExactly(INSERT, UPDATE, DELETE, RESTORE, DELETE);
        assertThat(entries.get(0).changes()).containsEntry("name", new Change(null, "Ada"));
        assertThat(entries.get(1).changes()).isEqualTo(Map.of("name", new Change("Ada", "Ada L")));
        assertThat(entries.get(2).changes()).containsOnlyKeys("deletedAt");
        assertThat(entries.get(4).changes()).isEmpty();
        assertThat(entries.get(4).record()).containsEntry("name", "Ada L").doesNotContainKey("pin");
        assertThat(entries.get(1).record().many("bills")).hasSize(2);
        assertThat(clients.history(99)).isEmpty();
        assertThat(clients.history("no number")).isEmpty();
    }

    @Test
    void pendingChangesAreFlushedFirst() {
        database.inTransaction(em -> {
            RecordEntity ada = em.createQuery("from Client where id = 1", RecordEntity.class)
                    .getSingleResult();
            RecordStore store = Records.of(em).store("Client");
            ada.set("name", "Ann");
            assertThat(store.history(1)).hasSize(2);
            ada.set("name", "Amy");
            assertThat(names(store.asOf(Instant.MAX))).containsExactly("Amy", "Bob");
        });
    }

    @Test
    void thePastIsQueriedAsThePresentIs() {
        Instant then = now();
        database.sql("update clients set name = 'x', score = 0; insert into clients (id, name) values (3, 'Cy')");
        RecordQuery past = clients.asOf(then);

        assertThat(names(past.orderBy("-score"))).containsExactly("Bob", "Ada");
        assertThat(names(past.where(Filter.gt("score", 15)))).containsExactly("Bob");
        assertThat(names(past.where(Filter.jpql("it.score < ?", 15)))).containsExactly("Ada");
        assertThat(names(past.offset(1).limit(5))).containsExactly("Bob");
        assertThat(names(past.after(past.first().orElseThrow()))).containsExactly("Bob");
        assertThat(past.where("name", "x").exists()).isFalse();
        assertThat(past.count()).isEqualTo(2);
        assertThat(past.sum("score")).contains(30L);
        assertThat(past.groupBy("name").count()).isEqualTo(Map.of("Ada", 1L, "Bob", 1L));
        assertThat(past.find(3)).isEmpty();
        assertThat(past.findMany(List.of(1, 3))).hasSize(1);
        assertThat(past.select("name").find(1).orElseThrow()).isEqualTo(Map.of("name", "Ada"));
        assertThat(bills.asOf(then).all()).containsExactlyElementsOf(bills.all());
        try (Stream<SchemaRecord> rows = past.stream()) {
            assertThat(rows.map(row -> row.many("bills").size())).containsExactly(2, 0);
        }
        assertThat(clients.asOf(Instant.MIN).count()).isZero();
        Instant written = clients.history(3).get(0).at();
        assertThat(clients.asOf(written).find(3)).isPresent();
        assertThat(clients.asOf(written.minusNanos(1)).find(3)).isEmpty();
    }

    @Test
    void softDeleteIsAsItWasThen() {
        clients.deleteByKey(2);
        Instant binned = now();
        clients.hardDelete(map("id", 2));
        clients.erase(2, "score");

        assertThat(names(clients.asOf(binned))).containsExactly("Ada");
        assertThat(names(clients.asOf(binned).onlyDeleted())).containsExactly("Bob");
        assertThat(names(clients.asOf(now()).withDeleted())).containsExactly("Ada");
    }

    @Test
    void relationsAreOfTheSameInstant() {
        Instant then = now();
        database.sql("""
                update bills set client_id = 2, total = 100; update cards set code = 'new'; delete from labels;
                update tags set name = 'blue'; update clients set name = 'x'""");
        RecordQuery past = clients.asOf(then);

        for (RecordQuery query : List.of(past, past.includes("bills.client", "card", "tags"))) {
            SchemaRecord ada = query.find(1).orElseThrow();
            assertThat(ada.many("bills"))
                    .extracting(bill -> bill.get("client.name"))
                    .containsExactly("Ada", "Ada");
            assertThat(ada.get("card.code")).isEqualTo("old");
            assertThat(ada.many("tags")).extracting(tag -> tag.get("name")).containsExactly("red");
        }
        assertThat(past.includes("bills", some -> some.orderBy("-total").limit(1))
                        .find(1)
                        .orElseThrow()
                        .many("bills"))
                .extracting(bill -> bill.get("id"))
                .containsExactly(2L);
        assertThat(names(past.where("bills.total", 5).where("tags.name", "red")))
                .containsExactly("Ada");
        assertThat(names(past.where("bills.total", 100))).isEmpty();
        assertThat(names(past.orderBy("card.code desc"))).containsExactly("Bob", "Ada");
        assertThat(bills.asOf(then).groupBy("client.name").count()).isEqualTo(Map.of("Ada", 2L));
    }

    @Test
    void whatThePastCannotAnswerIsRefused() {
        RecordQuery past = clients.asOf(now());
        assertThat(List.<Runnable>of(
                        () -> past.find(1).orElseThrow().one("land"),
                        () -> past.includes("land").all(),
                        () -> past.where("land.name", "NL").count(),
                        () -> records.store("Land").history(1),
                        () -> records.store("Land").asOf(Instant.EPOCH)))
                .allSatisfy(call -> assertThatThrownBy(call::run).hasMessageContaining("Land keeps no history"));
        assertThat(List.<Runnable>of(
                        () -> past.where("pin", List.of("1234")).all(),
                        () -> past.orderBy("pin").all(),
                        () -> past.select("pin").all(),
                        () -> past.max("pin")))
                .allSatisfy(call -> assertThatThrownBy(call::run).hasMessageContaining("Client.pin is hidden"));
        assertThat(List.<Runnable>of(
                        () -> past.updateAll(map("name", "x")),
                        () -> past.increment("score", 1),
                        past::deleteAll,
                        past::hardDeleteAll,
                        past::skipLocked,
                        () -> past.lock(LockModeType.PESSIMISTIC_READ)))
                .allSatisfy(call -> assertThatThrownBy(call::run).hasMessageContaining("read-only"));
        assertThatThrownBy(() -> clients.includes("bills", some -> bills.asOf(Instant.EPOCH)))
                .hasMessageContaining("asOf");
    }

    @Test
    void savingARecordOfThePastBringsItsValuesBack() {
        Instant then = now();
        SchemaRecord ada = clients.asOf(then).find(1).orElseThrow();
        List<Runnable> writes = List.of(
                () -> clients.save(ada),
                () -> clients.update(ada),
                () -> clients.update(List.of(ada)),
                () -> clients.save(clients.history(1).get(0).record()),
                () -> database.inTransaction(em -> em.merge(ada)));
        for (Runnable write : writes) {
            database.sql("update clients set name = 'x', pin = '9' where id = 1");
            write.run();
            assertThat(clients.find(1).orElseThrow())
                    .containsEntry("name", "Ada")
                    .containsEntry("pin", "9");
        }

        database.sql("update bills set total = 100; insert into bills (id, client_id) values (3, 1)");
        clients.save(ada.set("bills", ada.many("bills")));
        assertThat(bills.all()).containsExactlyElementsOf(bills.asOf(then).all());

        RecordStore cards = records.store("Card");
        cards.update(cards.find(1).orElseThrow().set("code", "new"));
        assertThatThrownBy(() -> cards.save(cards.asOf(then).find(1).orElseThrow()))
                .isInstanceOf(OptimisticLockException.class);
    }

    @Test
    void erasingBlanksAllOfOneRowsPast() {
        clients.update(map("id", 1, "name", "gone"));
        database.sql("""
                alter table clients_history add "name$1" text, add "old_mail$2" text;
                update clients_history set "name$1" = 'Ada', "old_mail$2" = 'Ada'""");

        assertThat(records.as("eve").because("asked").store("Client").erase(1, "name", "old_mail", "pin"))
                .isEqualTo(2);
        assertThat(database.sql("select count(*) from clients_history h where id = 1 and h::text like '%Ada%'"))
                .isEqualTo(0L);
        HistoryEntry last = clients.history(1).get(2);
        assertThat(List.of(last.operation(), last.actor(), last.reason())).containsExactly(ERASE, "eve", "asked");
        assertThat(last.record()).containsEntry("name", null).containsEntry("score", 10L);
        assertThat(names(clients.asOf(now()))).containsExactly(null, "Bob");
        assertThat(names(clients)).containsExactly("gone", "Bob");

        assertThat(clients.erase(99, "name")).isZero();
        assertThatThrownBy(() -> clients.erase(2, "name", "id")).hasMessageContaining("Cannot erase Client.id");
        assertThatThrownBy(() -> clients.erase(2, "rubric_at")).hasMessageContaining("no field `rubric_at`");
        assertThatThrownBy(() -> clients.erase(2)).hasMessageContaining("at least one field");
        assertThat(clients.history(2)).hasSize(1);
    }

    @Test
    void deletingOldEntriesKeepsWhatLaterInstantsNeed() {
        database.sql("insert into clients (id, name) values (3, 'Cy')");
        clients.update(map("id", 1, "name", "Ann"));
        clients.deleteByKey(2);
        clients.hardDelete(map("id", 3));
        Instant cut = now();
        clients.hardDelete(map("id", 2));
        Instant removed = clients.history(2).get(2).at();
        clients.update(map("id", 1, "name", "Amy"));

        assertThat(clients.deleteHistoryBefore(cut)).isEqualTo(4);
        assertThat(names(clients.asOf(cut).withDeleted())).containsExactly("Ann", "Bob");
        assertThat(clients.history(1))
                .extracting(HistoryEntry::changes)
                .containsExactly(Map.of(), Map.of("name", new Change("Ann", "Amy")));
        assertThat(clients.deleteHistoryBefore(removed)).isZero();
        assertThat(names(clients.asOf(removed).withDeleted())).containsExactly("Ann");
    }

    @Test
    void historyKeepsToTheTenant() {
        database.sql("grant usage, update on all sequences in schema public to " + postgres.ordinaryRole());
        for (String schema : List.of("Note", "Slip")) {
            RecordStore seven = records.forTenant(7).store(schema);
            RecordStore eight = records.forTenant(8).store(schema);
            seven.insert(map("id", 1, "body", "seven"));
            SchemaRecord theirs = eight.insert(map("id", 1, "body", "eight"));
            eight.update(theirs.set("body", "later"));

            assertThat(seven.history(1)).hasSize(1);
            assertThat(seven.history(theirs)).isEmpty();
            assertThat(seven.asOf(now()).all())
                    .extracting(row -> row.get("body"))
                    .containsExactly("seven");
            assertThatThrownBy(() -> seven.save(eight.history(1).get(0).record()))
                    .isInstanceOf(InvalidRecordException.class);
            assertThat(seven.erase(1, "body")).isEqualTo(1);
            assertThat(seven.deleteHistoryBefore(Instant.MAX)).isEqualTo(1);
            assertThat(eight.history(1))
                    .extracting(entry -> entry.record().get("body"))
                    .containsExactly("eight", "later");

            RecordStore nobody = records.store(schema);
            assertThat(List.<Runnable>of(
                            () -> nobody.history(1),
                            () -> nobody.asOf(Instant.MAX).all(),
                            () -> nobody.erase(1, "body"),
                            () -> nobody.deleteHistoryBefore(Instant.MAX)))
                    .allSatisfy(call -> assertThatThrownBy(call::run).isInstanceOf(MissingTenantException.class));
        }
        RecordStore all = records.acrossTenants().store("Slip");
        assertThat(all.asOf(now()).count()).isEqualTo(2);
        assertThat(all.history(map("org", 8, "id", 1))).hasSize(2);
        assertThatThrownBy(() -> all.erase(1, "body")).hasMessageContaining("Several tenants");
        assertThatThrownBy(() -> records.acrossTenants().store("Note").deleteHistoryBefore(Instant.MAX))
                .hasMessageContaining("BYPASSRLS");
    }

    private static final class Client extends TypedRecord<Client> {
        Client(SchemaRecord record) {
            super(record);
        }

        @Override
        public Client withRecord(SchemaRecord record) {
            return new Client(record);
        }
    }

    @Test
    void aTypedStoreHasTheSameCalls() {
        ViewStore<Client, Long> typed = new ViewStore<>(clients, Client::new, ViewValue.of("id", Long.class));
        ViewField<Client, String> name = new ViewField<>(ViewValue.of("name", String.class));
        Instant then = now();
        typed.updateAll(name, "x");

        assertThat(typed.asOf(then).where(name.eq("Bob")).count()).isEqualTo(1);
        assertThat(typed.erase(2L, name)).isEqualTo(2);
        assertThat(typed.history(2L)).hasSize(3);
        assertThat(typed.deleteHistoryBefore(now())).isEqualTo(3);
    }

    @Test
    void onH2WritesWorkAndReadsNeedPostgres() {
        try (Database h2 = Database.onH2(Schemas.parse("@schema Memo { id: int, body: string, @history }"))) {
            RecordStore memos = h2.records.store("Memo");
            SchemaRecord memo = memos.insert(map("body", "a"));
            assertThat(List.<Runnable>of(
                            () -> memos.history(memo),
                            () -> memos.asOf(Instant.EPOCH),
                            () -> memos.erase(memo, "body"),
                            () -> memos.deleteHistoryBefore(Instant.EPOCH)))
                    .allSatisfy(call -> assertThatThrownBy(call::run).hasMessageContaining("needs PostgreSQL"));
        }
    }
}
