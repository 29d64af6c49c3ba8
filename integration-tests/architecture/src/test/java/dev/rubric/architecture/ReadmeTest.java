package dev.rubric.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.Checkout;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReadmeTest {
    private final List<Map<String, String>> rows = List.of(
            Map.of("name", "Ada Lovelace", "email", "ADA@example.com"),
            Map.of("name", "Grace", "email", "grace@example.com"));

    @Test
    void itsExampleRunsOnItsSchema() throws IOException {
        String readme = Files.readString(Checkout.root().resolve("README.md"));
        Schemas schemas = Schemas.parse(readme.split("```schema", -1)[1].split("```", -1)[0]);
        try (TestDatabase database = TestDatabase.create();
                EntityManagerFactory factory = new PersistenceConfiguration("readme")
                        .property(PersistenceConfiguration.JDBC_URL, database.url())
                        .property(Records.SCHEMAS, schemas)
                        .createEntityManagerFactory()) {
            database.execute(Migrations.sql(schemas));
            factory.runInTransaction(this::example);
        }
    }

    private void example(EntityManager em) {
        RecordStore customers = Records.of(em).store("Customer");
        Schema customer = customers.schema();

        String code = customer.record(Map.of("email", "ada")).validate().errorCode("email"); // FORMAT
        SchemaRecord ada = em.merge(customer.parse(Map.of("name", "Ada", "email", "ada@example.com")));
        WriteResult result = customers.upsert(rows, "email"); // inserted, updated, unchanged
        RecordTable page =
                customers.includes("orders").orderBy("name").limit(20).all();

        assertThat(code).isEqualTo("FORMAT");
        assertThat(List.of(result.inserted(), result.updated(), result.unchanged()))
                .containsExactly(1L, 1L, 0L);
        assertThat(page).extracting(row -> row.get("name")).containsExactly("Ada Lovelace", "Grace");
        assertThat(page.get(0)).containsEntry("id", ada.get("id"));
        assertThat(page.get(0).many("orders")).isEmpty();
    }
}
