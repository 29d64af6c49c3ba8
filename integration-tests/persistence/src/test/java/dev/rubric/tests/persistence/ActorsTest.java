package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.files.ReadOptions;
import dev.rubric.files.RecordReader;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Savepoint;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Who a write is put down to, in {@code @authors} and in history. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ActorsTest {
    private static final String DECLARATIONS = """
            @schema Note {
                id:    int
                text:  string
                views: int
                lines: hasMany(Line, owned)
                @softDelete
                @authors
                @history
            }
            @schema Line { id: int, note: belongsTo(Note, required), text: string, @authors, @history }
            @schema Kit {
                id: int, name: string, size: enum("s", "m"), fee: decimal, weight: float, sold: bool, day: date
                at: datetime, code: uuid, tags: list(string), prefs: json, origin: string(sqlType: "inet"), count: int
                @authors
            }
            @schema Memo { id: int, text: string, @authors, @history }
            @schema Deal { id: int, org: int, @tenant(org, rowSecurity), @authors, @history }
            """;

    private volatile Supplier<String> current;
    private TestDatabase postgres;
    private Database database;
    private Records records;
    private long next;

    @BeforeAll
    void open() {
        Schemas schemas = Schemas.parse(DECLARATIONS)
                .with(
                        "Memo",
                        memo -> memo.afterSave(saved -> note(records, "saved"))
                                .afterCommit(saved -> note(records, "committed")));
        postgres = Database.migrated(schemas);
        Supplier<String> actor = () -> current.get();
        database = new Database(postgres.url(), schemas, Map.of(Records.ACTOR, actor, Records.PERSIST, "deferred"));
        records = database.records;
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @BeforeEach
    void reset() {
        current = () -> null;
        database.sql("delete from lines; delete from notes");
        next = (Long) database.sql("select coalesce(max(rubric_entry), 0) + 1 from notes_history");
    }

    private static SchemaRecord note(Records records, String text) {
        return records.store("Note").insert(Map.of("text", text));
    }

    /** The test's entries, each as its text, actor and reason. The database's user is a dash. */
    private Object entries() {
        return database.sql("""
                select string_agg(concat_ws(' ', text, replace(rubric_actor, session_user, '-'), rubric_reason), ', '
                                  order by rubric_entry)
                  from notes_history where rubric_entry >= \s""" + next);
    }

    private static RecordEntity entity(EntityManager em, SchemaRecord note) {
        return (RecordEntity) em.find(em.getMetamodel().entity("Note").getJavaType(), note.get("id"));
    }

    private static void rename(EntityManager em, String text) {
        em.createNativeQuery("update notes set text = ?1").setParameter(1, text).executeUpdate();
    }

    @Test
    void asComesBeforeTheSupplierAndLastsOneCall() {
        current = () -> "user";
        assertThat(note(records.as("ada").because("ticket"), "a").get("createdBy"))
                .isEqualTo("ada");
        assertThat(note(records.because("why"), "b").get("createdBy")).isEqualTo("user");
        assertThat(note(records.as(" "), "c").get("createdBy")).isNull();
        current = () -> null;
        note(records, "d");
        assertThat(entries()).isEqualTo("a ada ticket, b user why, c -, d -");
    }

    @Test
    void itComposesWithATenant() {
        SchemaRecord deal =
                records.as("ada").forTenant(7).because("why").store("Deal").insert(Map.of());
        assertThat(deal.get("createdBy")).isEqualTo("ada");
        assertThat(database.sql("select concat_ws(' ', org, rubric_actor, rubric_reason) from deals_history"))
                .isEqualTo("7 ada why");
    }

    @Test
    void aTransactionHandsItToJpqlNativeSqlAndInnerCalls() {
        database.inTransaction(em -> {
            Records own = Records.of(em);
            note(own, "a");
            own.as("ada").because("why").transaction(() -> {
                em.createQuery("update Note set text = 'b'").executeUpdate();
                own.as("bob").store("Note").updateAll(Map.of("text", "c"));
                em.unwrap(Session.class).doWork(jdbc -> {
                    try (var statement = jdbc.createStatement()) {
                        statement.execute("update notes set text = 'd'");
                    }
                });
            });
            rename(em, "e");
        });
        assertThat(entries()).isEqualTo("a -, b ada why, c bob why, d ada why, e -");
    }

    @Test
    void hooksWriteAsTheActorOfTheirWrite() {
        records.transaction(() -> records.as("ada").store("Memo").insert(Map.of("text", "x")));
        assertThat(entries()).isEqualTo("saved ada, committed ada");
    }

    @Test
    void pendingChangesGoToWhoeverMadeThem() {
        SchemaRecord note = note(records, "a");
        current = () -> "user";
        database.factory.runInTransaction(em -> {
            RecordEntity entity = entity(em, note);
            entity.set("text", "b");
            Records.of(em).as("ada").transaction(() -> entity.set("text", "c"));
            assertThat(entity.get("updatedBy")).isEqualTo("ada");
            em.persist(note.schema().record(Map.of("text", "d")));
            current = () -> "later";
            em.persist(note.schema().record(Map.of("text", "e")));
        });
        assertThat(entries()).isEqualTo("a -, b user, c ada, d user, e later");
        assertThat(database.sql("select created_by from notes where text = 'd'"))
                .isEqualTo("user");
    }

    @Test
    void aSavepointBringsNoEarlierActorBack() {
        note(records, "a");
        current = () -> "ada";
        database.factory.runInTransaction(em -> {
            Session session = em.unwrap(Session.class);
            Savepoint savepoint = session.doReturningWork(Connection::setSavepoint);
            current = () -> "bob";
            rename(em, "undone");
            session.doWork(jdbc -> jdbc.rollback(savepoint));
            rename(em, "b");
        });
        assertThat(entries()).isEqualTo("a -, b bob");
    }

    @Test
    void anEntityDoesNotLeaveTheNameOfARival() {
        SchemaRecord note = note(records.as("ada"), "a");
        current = () -> "ada";
        database.factory.runInTransaction(em -> {
            RecordEntity entity = entity(em, note);
            database.sql("update notes set views = 1, updated_by = 'rival'");
            entity.set("text", "b");
            em.createQuery("select count(*) from Account").getSingleResult();
        });
        assertThat(database.sql("select text || ' ' || updated_by from notes")).isEqualTo("b ada");
    }

    @Test
    void treesRestoresAndIncrementsAreStamped() {
        SchemaRecord note = records.as("ada").store("Note").insert(Map.of("lines", List.of(Map.of("text", "x"))));
        Object id = note.get("id");
        assertThat(database.sql("select created_by from lines")).isEqualTo("ada");
        assertThat(records.as("bob")
                        .store("Note")
                        .save(note.set("lines", List.of(Map.of("text", "y"))))
                        .get("updatedBy"))
                .isEqualTo("bob");
        assertThat(records.as("cy")
                        .store("Note")
                        .increment(id, "views", 1)
                        .orElseThrow()
                        .get("updatedBy"))
                .isEqualTo("cy");
        records.as("di").store("Note").where("id", id).increment("views", 1);
        assertThat(database.sql("select updated_by from notes")).isEqualTo("di");
        records.as("ed").store("Note").deleteAll();
        assertThat(database.sql("select updated_by from notes")).isEqualTo("ed");
        SchemaRecord restored = records.store("Note").restore(Map.of("id", id)).orElseThrow();
        assertThat(restored.get("updatedBy")).isNull();
        assertThat(restored.get("createdBy")).isEqualTo("ada");
    }

    @Test
    void onlyANewRowKeepsTheAuthorsOfAnExport(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("notes.jsonl"), """
                {"id": %s, "text": "b", "createdBy": "old", "updatedBy": "older"}
                {"id": 900, "text": "c", "createdBy": "old", "updatedBy": null}
                """.formatted(
                        note(records.as("ada"), "a").get("id")));
        RecordStore notes = records.as("bob").store("Note");
        try (RecordReader rows =
                RecordReader.open(notes.schema(), file, ReadOptions.defaults().asStored())) {
            notes.save(rows);
        }
        assertThat(
                        database.sql(
                                "select string_agg(concat_ws(' ', text, created_by, updated_by), ', ' order by text) from notes"))
                .isEqualTo("b ada bob, c old");
    }

    @Test
    void updateAllStampsOnlyTheRowsThatItChanges() {
        stampsOnlyChanges(records);
        try (Database h2 = Database.onH2(Schemas.parse(DECLARATIONS
                .substring(DECLARATIONS.indexOf("@schema Kit"), DECLARATIONS.indexOf("@schema Memo"))
                .replace("(sqlType: \"inet\")", "")))) {
            stampsOnlyChanges(h2.records);
        }
    }

    private static void stampsOnlyChanges(Records records) {
        Map<String, Object> values = Shop.map(
                "name",
                "Ada",
                "size",
                "s",
                "fee",
                "1.5",
                "weight",
                0.1,
                "sold",
                true,
                "day",
                "2020-01-02",
                "at",
                "2020-01-02T03:04:05Z",
                "code",
                UUID.randomUUID(),
                "tags",
                List.of("a b"),
                "prefs",
                Map.of("a", 1),
                "origin",
                "10.0.0.1",
                "count",
                1);
        RecordStore kits = records.store("Kit");
        Object id = kits.insert(Map.of()).get("id");
        values.forEach((field, value) -> {
            records.as(field).store("Kit").updateAll(Map.of(field, value));
            assertThat(records.as("idle").store("Kit").updateAll(Map.of(field, value)))
                    .isEqualTo(1);
            assertThat(kits.find(id).orElseThrow().get("updatedBy")).isEqualTo(field);
        });
        records.as("ada").store("Kit").updateAll(Map.of("name", "ADA", "count", 1));
        kits.increment("count", 0);
        assertThat(kits.find(id).orElseThrow().get("updatedBy")).isEqualTo("ada");
        kits.updateAll(Shop.map("name", null));
        assertThat(kits.find(id).orElseThrow().get("updatedBy")).isNull();
    }

    @Test
    void theSessionsOfAJtaTransactionKeepTheirActors() throws Exception {
        try (Database jta =
                new Database(postgres.url(), Narayana.xaPool(postgres.url()), Schemas.parse(DECLARATIONS), Map.of())) {
            Narayana.TRANSACTIONS.begin();
            try (EntityManager em = jta.factory.createEntityManager()) {
                note(jta.records.as("ada"), "a");
                rename(em, "b");
                jta.records.as("bob").transaction(() -> rename(em, "c"));
                rename(em, "d");
            } finally {
                Narayana.TRANSACTIONS.commit();
            }
            note(jta.records.as("cy"), "e");
        }
        assertThat(entries()).isEqualTo("a ada, b -, c bob, d -, e cy");
    }

    @Test
    void textStaysTextOrIsRefused() {
        String odd = "'; -- \\ ? {fn x} $$ \"\u00e9\ud83d\ude00";
        note(records.as(odd).because("DEFAULT"), "a");
        assertThat(entries()).isEqualTo("a " + odd + " DEFAULT");
        assertThatThrownBy(() -> records.as("a\0b")).hasMessageContaining("The actor holds a NUL");
        assertThatThrownBy(() -> records.because("\ud83d")).hasMessageContaining("The reason holds");
        current = () -> "a\0b";
        assertThatThrownBy(() -> note(records, "b")).hasMessageContaining("The actor holds a NUL");
        assertThatThrownBy(() -> database.factory.runInTransaction(em -> rename(em, "b")))
                .hasMessageContaining("The actor holds a NUL");
    }

    @Test
    void aSupplierMayQueryAndItsFailureStopsOnlyWrites() {
        SchemaRecord note = note(records, "a");
        database.factory.runInTransaction(em -> {
            current = () -> "of" + em.createQuery("select count(*) from Note").getSingleResult();
            entity(em, note).set("text", "b");
        });
        assertThat(entries()).isEqualTo("a -, b of1");
        current = () -> {
            throw new IllegalStateException("no request");
        };
        assertThat(database.factory.<Long>callInTransaction(
                        em -> Records.of(em).store("Note").count()))
                .isEqualTo(1);
        assertThatThrownBy(() -> note(records, "c")).hasMessage("no request");
    }

    @Test
    void readsSendNoActor() {
        current = () -> "ada";
        assertThat(database.statementsOf(() -> {
                    records.store("Note").count();
                    try (Stream<SchemaRecord> rows = records.store("Note").stream()) {
                        assertThat(rows).isEmpty();
                    }
                    try (Session session =
                            database.factory.createEntityManager().unwrap(Session.class)) {
                        session.doWork(jdbc -> jdbc.setReadOnly(true));
                        session.inTransaction(
                                unused -> Records.of(session).store("Note").count());
                    }
                }))
                .hasSize(3);
    }

    @Test
    void historyLeavesTheFastPathsOpen() {
        RecordStore notes = records.as("ada").store("Note");
        Object id = notes.insert(Map.of("text", "a")).get("id");
        assertThat(database.statementsOf(() -> notes.insert(Map.of("text", "b"))))
                .hasSize(2);
        assertThat(database.statementsOf(() -> notes.save(Map.of("id", id, "text", "c"))))
                .hasSize(2);
        assertThat(database.statementsOf(() -> records.as("ada")
                        .store("Line")
                        .insert(IntStream.range(0, 50).mapToObj(i -> Map.of("noteId", id)), BulkOptions.defaults())))
                .noneMatch(sql -> sql.startsWith("INSERT"));
        assertThat(database.sql("select count(*) from lines where created_by = 'ada'"))
                .isEqualTo(50L);
    }
}
