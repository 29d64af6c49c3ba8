package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes at the edges of a session's life, and on tables that do not give their rows back. */
class SessionEdgesTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Note { id: int, title: string }
            @schema Outbox { id: uuid, body: string, @table("outbox") }
            @schema Reading { id: int(primary), label: string, @table("readings") }""");

    @AutoClose
    private final TestDatabase postgres = Database.migrated(SCHEMAS);

    @AutoClose
    private Database database;

    private final SchemaRecord note = SCHEMAS.get("Note").record(Map.of("title", "a"));

    @ParameterizedTest
    @ValueSource(strings = {"immediate", "deferred"})
    void aRecordIsPersistedAgainInAnotherTransactionAndAfterItsRowWasDeleted(String mode) {
        database = new Database(postgres.url(), SCHEMAS, Map.of(Records.PERSIST, mode));
        database.factory.runInTransaction(outer -> {
            outer.persist(note);
            Records.of(outer).store("Note").deleteAll();
            outer.persist(note);
            database.factory.runInTransaction(inner -> inner.persist(note));
        });
        assertThat(database.records.store("Note").count()).isEqualTo(2);
    }

    @Test
    void aDeferredRecordIsReachedByReferenceAndOutlivesAnEarlyClose() {
        database = new Database(postgres.url(), SCHEMAS, Map.of(Records.PERSIST, "deferred"));
        EntityManager em = database.factory.createEntityManager();
        EntityTransaction transaction = em.getTransaction();
        transaction.begin();
        em.persist(note.set("id", 7));
        Object reference = em.getReference(em.getMetamodel().entity("Note").getJavaType(), 7L);
        assertThat(((RecordEntity) reference).get("title")).isEqualTo("a");
        em.persist(note);
        em.close();
        transaction.commit();
        assertThat(database.records.store("Note").count()).isEqualTo(2);
    }

    @Test
    void whatAnAfterHookPersistsDuringTheCommitIsStored() {
        AtomicReference<EntityManager> open = new AtomicReference<>();
        Schemas hooked = SCHEMAS.with(
                "Note", notes -> notes.afterUpdate(saved -> open.get().persist(new Account(1, "audit"))));
        database = new Database(postgres.url(), hooked, Map.of());
        database.records.store("Note").insert(note);
        database.factory.runInTransaction(em -> {
            open.set(em);
            em.createQuery("from Note", RecordEntity.class).getSingleResult().set("title", "b");
        });
        assertThat(postgres.value("select login from accounts")).isEqualTo("audit");
    }

    @Test
    void aRowThatTheRoleMayNotReadIsInserted() {
        postgres.execute(
                "alter table outbox enable row level security; create policy sending on outbox for insert with check (true)");
        database = new Database(postgres.url(), Database.pool(postgres.createOrdinaryRole(), 2), SCHEMAS, Map.of());
        SchemaRecord sent = database.records.store("Outbox").insert(Map.of("body", "hello"));
        assertThat(postgres.value("select id from outbox")).isEqualTo(sent.get("id"));
    }

    @Test
    void whatAPartitionsOwnTriggerChangesIsReturned() {
        postgres.execute("""
                drop table readings;
                create table readings (id bigint primary key, label text) partition by range (id);
                create table early partition of readings for values from (0) to (10);
                create function relabel() returns trigger language plpgsql
                    as $$ begin update early set label = 'later' where id = new.id; return null; end $$;
                create trigger relabel after insert on early for each row execute function relabel()""");
        database = new Database(postgres.url(), SCHEMAS, Map.of("hibernate.hbm2ddl.auto", "none"));
        assertThat(database.records.store("Reading").insert(Map.of("id", 1, "label", "x")))
                .containsEntry("label", "later");
    }
}
