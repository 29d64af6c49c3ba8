package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.RollbackException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** With {@code rubric.persist=deferred}, {@code em.persist} validates at the call and inserts at the next flush. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DeferredPersistTest {
    private final RecordedHooks hooks = new RecordedHooks();
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + """
                    @schema Folder { id: uuid, parent: belongsTo(Folder) }
                    @schema Document { id: int, folder: belongsTo(Folder, required), account: belongsTo(Account) }
                    @schema Account { id: int, @table("accounts"), @external("dev.rubric.tests.persistence.Account") }
                    @schema Note { id: int, title: string }""").with("Note", hooks::attachTo);
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of("rubric.persist", "deferred"));
    private EntityManager em;

    @BeforeEach
    void begin() {
        database.sql(SampleWrite.resetSql("items") + "delete from documents; delete from folders; delete from notes");
        hooks.reset();
        em = database.factory.createEntityManager();
        em.getTransaction().begin();
    }

    @AfterEach
    void end() {
        if (em.getTransaction().isActive()) {
            em.getTransaction().rollback();
        }
        em.close();
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private SchemaRecord persist(String schema, Object... entries) {
        SchemaRecord record = schemas.get(schema).record(Shop.map(entries));
        em.persist(record);
        return record;
    }

    private SchemaRecord persistItem(String code) {
        return persist("Item", "code", code, "n", 2);
    }

    private Object committedItems() {
        em.getTransaction().commit();
        return SampleWrite.rows(database, "items");
    }

    /** Asks the session's own connection, which causes no flush. */
    private long insertedItems() {
        return em.callWithConnection((Connection connection) -> {
            try (Statement statement = connection.createStatement();
                    ResultSet count = statement.executeQuery("select count(*) - 1 from items")) {
                assertThat(count.next()).isTrue();
                return count.getLong(1);
            }
        });
    }

    @Test
    void itValidatesAtTheCallAndInsertsAtTheFlush() {
        assertThat(Shop.refused("code", "REQUIRED", () -> persist("Item", "n", 1))
                        .refusedByDatabase())
                .isFalse();
        persistItem("b");
        assertThat(insertedItems()).isZero();
        em.flush();
        em.flush();
        assertThat(insertedItems()).isOne();
        assertThat(committedItems()).isEqualTo("a1 b2");
    }

    @Test
    void aCommitInsertsThoughTheSessionHoldsNoEntity() {
        SchemaRecord item = persistItem("b");
        em.persist(item);
        assertThat(committedItems()).isEqualTo("a1 b2");
    }

    @Test
    void everyKindOfQuerySeesWhatWasPersisted() {
        RecordStore items = Records.of(em).store("Item");
        persistItem("b");
        assertThat(items.count()).isEqualTo(2);
        persistItem("c");
        assertThat(em.createQuery("select count(*) from Item", Long.class).getSingleResult())
                .isEqualTo(3);
        persistItem("d");
        assertThat(em.createNativeQuery("select count(*) from items").getSingleResult())
                .isEqualTo(4L);
        persistItem("e");
        try (Stream<SchemaRecord> all = items.stream()) {
            assertThat(all).hasSize(5);
        }
        persist("Item", "id", 7, "code", "f");
        assertThat(em.find(WriteTarget.of(em, "Item").entityClass(), 7L)).isNotNull();
    }

    @Test
    void laterWritesComeAfterIt() {
        RecordStore items = Records.of(em).store("Item");
        persistItem("b");
        assertThat(items.wasInserted(items.upsert(Map.of("code", "b", "n", 3), "code")))
                .isFalse();
        persistItem("c");
        assertThat(items.where("code", "c").updateAll(Map.of("n", 4))).isOne();
        assertThat(em.merge(persistItem("d")).get("id")).isNotNull();
        em.remove(persistItem("e"));
        assertThat(committedItems()).isEqualTo("a1 b3 c4 d2");
    }

    @Test
    void findGivesEachRecordItsOwnRowBeforeAndAfterTheFlush() {
        List<SchemaRecord> persisted =
                Stream.of("d", "b", "c").map(this::persistItem).toList();
        assertThat(Records.of(em).find(persisted.get(1)).orElseThrow()).containsEntry("code", "b");
        em.flush();
        List<SchemaRecord> found = persisted.stream()
                .map(item -> Records.of(em).find(item).orElseThrow())
                .toList();
        assertThat(Shop.column(found, "code")).containsExactly("d", "b", "c");
        assertThat(found)
                .isEqualTo(
                        Records.of(em).store("Item").where("n", 2).orderBy("id").all());
    }

    @Test
    void twoEqualRecordsAreTwoRows() {
        SchemaRecord first = persist("Note", "title", "same");
        SchemaRecord second = persist("Note", "title", "same");
        assertThat(Records.of(em).find(first).orElseThrow())
                .isNotEqualTo(Records.of(em).find(second).orElseThrow());
    }

    @Test
    void aThousandRowsOfTwoSchemasTakeAFewStatements() {
        UUID folder = UUID.randomUUID();
        assertThat(database.statementsOf(() -> {
                            persist("Folder", "id", folder);
                            for (int i = 0; i < 500; i++) {
                                persistItem("c" + i);
                                persist("Document", "folderId", folder);
                            }
                            em.getTransaction().commit();
                        })
                        .size())
                .isLessThan(40);
        assertThat(database.sql("select (select count(*) from items) + (select count(*) from documents)"))
                .isEqualTo(1001L);
    }

    @Test
    void childrenMayBePersistedBeforeTheirParents() {
        UUID inner = UUID.randomUUID();
        UUID outer = UUID.randomUUID();
        persist("Document", "folderId", inner, "accountId", 7);
        persist("Folder", "id", inner, "parentId", outer);
        persist("Folder", "id", outer);
        em.persist(new Account(7, "ada"));
        em.getTransaction().commit();
        assertThat(database.records
                        .store("Document")
                        .where("folder.parentId", outer)
                        .count())
                .isOne();
    }

    @Test
    void theDatabaseRefusesAtTheFlushAndDoomsTheTransaction() {
        persistItem("b");
        persistItem("a");
        assertThat(Shop.refused("code", "UNIQUE", em::flush).refusedByDatabase())
                .isTrue();
        assertThat(em.getTransaction().getRollbackOnly()).isTrue();
    }

    @Test
    void aRefusalAtCommitIsTheCauseOfTheRollback() {
        persistItem("b");
        persist("Document", "folderId", UUID.randomUUID());
        RollbackException rollback = catchThrowableOfType(RollbackException.class, em.getTransaction()::commit);
        assertThat(Shop.refused("folderId", "REFERENCE", () -> {
                            throw rollback.getCause();
                        })
                        .schemaName())
                .isEqualTo("Document");
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @Test
    void beforeHooksRunAtTheCallAndAfterHooksOnceTheRowIsThere() {
        persist("Note", "title", "a");
        assertThat(hooks.calls).containsExactly("beforeValidation", "afterValidation", "beforeSave", "beforeCreate");
        hooks.calls.clear();
        em.flush();
        assertThat(hooks.calls).containsExactly("afterCreate", "afterSave");
        em.getTransaction().commit();
        assertThat(hooks.calls).containsExactly("afterCreate", "afterSave", "afterCommit");
    }

    @Test
    void clearDropsWhatIsWaiting() {
        persistItem("b");
        em.flush();
        persistItem("c");
        em.clear();
        persistItem("d");
        assertThat(committedItems()).isEqualTo("a1 b2 d2");
    }

    @Test
    void aRollbackDropsItToo() {
        persistItem("b");
        em.getTransaction().rollback();
        em.getTransaction().begin();
        persistItem("c");
        assertThat(committedItems()).isEqualTo("a1 c2");
    }

    @Test
    void aStoresInsertIsStillAtOnce() {
        assertThat(Records.of(em).store("Item").insert(Map.of("code", "b")).get("id"))
                .isNotNull();
        assertThat(insertedItems()).isOne();
    }

    @Test
    void anUnknownModeStopsTheStart() {
        assertThatThrownBy(() -> new Database(
                                postgres.url(), postgres.dataSource(), schemas, Map.of("rubric.persist", "later"))
                        .close())
                .hasStackTraceContaining("rubric.persist")
                .hasStackTraceContaining("deferred");
    }
}
