package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import io.agroal.api.AgroalDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.PersistenceUnitTransactionType;
import jakarta.transaction.TransactionManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Stores under a JTA transaction manager. */
class JtaTest {

    private final List<String> outcomes = new ArrayList<>();
    private final Schemas schemas = Schemas.parse("@schema Note { id: int, title: string(unique) }")
            .with(
                    "Note",
                    note -> note.afterCommit(saved -> outcomes.add("kept " + saved.get("title")))
                            .afterRollback(saved -> outcomes.add("lost " + saved.get("title"))));

    @Test
    void callsJoinTheOpenTransactionOrRunInTheirOwn() throws Exception {
        TransactionManager manager = Narayana.TRANSACTIONS;
        try (TestDatabase database = Database.migrated(schemas);
                AgroalDataSource pool = Narayana.localPool(database.url());
                EntityManagerFactory factory = new PersistenceConfiguration("jta")
                        .transactionType(PersistenceUnitTransactionType.JTA)
                        .property("jakarta.persistence.jtaDataSource", pool)
                        .property(Records.SCHEMAS, schemas)
                        .createEntityManagerFactory();
                EntityManager em = factory.createEntityManager()) {
            for (Records records : List.of(Records.of(em), Records.of(factory))) {
                RecordStore notes = records.store("Note");
                notes.deleteAll();
                outcomes.clear();

                manager.begin();
                notes.insert(Map.of("title", "a"));
                notes.insert(List.of(Map.of("title", "b")));
                assertThat(notes.count()).isEqualTo(2);
                manager.rollback();

                manager.begin();
                notes.upsert(Map.of("title", "c"), "title");
                assertThat(outcomes).containsExactly("lost a");
                manager.commit();

                notes.insert(Map.of("title", "d"));
                Shop.refused("title", "UNIQUE", () -> notes.insert(Map.of("title", "d")));

                assertThat(manager.getTransaction()).isNull();
                assertThat(outcomes).containsExactly("lost a", "kept c", "kept d");
                assertThat(database.value("select string_agg(title, '' order by id) from notes"))
                        .isEqualTo("cd");
            }
        }
    }
}
