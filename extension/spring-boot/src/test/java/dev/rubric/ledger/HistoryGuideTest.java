package dev.rubric.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.hibernate.jpa.HibernatePersistenceConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.AuditorAware;

/** Runs the examples of docs/history.md. */
class HistoryGuideTest {
    private static final ThreadLocal<String> USER = new ThreadLocal<>();

    static class Auditing {
        @Bean
        AuditorAware<String> auditor() {
            return () -> Optional.ofNullable(USER.get());
        }
    }

    @Test
    void theExamplesDoWhatTheGuideSays() {
        try (TestDatabase database = TestDatabase.create()) {
            database.execute(Migrations.sql(Ledger.SCHEMAS));
            Ledger.on(database.url(), Ledger.SCHEMAS)
                    .withUserConfiguration(Auditing.class)
                    .run(context -> follow(context.getBean(Records.class)));
            USER.set("cy");
            try (EntityManagerFactory factory = plainUnit(database)) {
                factory.runInTransaction(
                        manager -> Records.of(manager).store("Invoice").insert(Map.of("id", 6)));
            } finally {
                USER.remove();
            }
            assertThat(database.value("select created_by from invoices where id = 6"))
                    .isEqualTo("cy");

            database.execute("""
                    BEGIN;
                    SET LOCAL rubric.actor = 'ada';
                    SET LOCAL rubric.reason = 'ticket 13';
                    UPDATE invoices SET total = 0 WHERE id = 6;
                    COMMIT;""");
            assertThat(database.rows("select rubric_actor, rubric_reason from invoices_history where total = 0"))
                    .containsExactly(List.of("ada", "ticket 13"));
        }
    }

    private static EntityManagerFactory plainUnit(TestDatabase database) {
        HibernatePersistenceConfiguration unit = new HibernatePersistenceConfiguration("ledger")
                .jdbcUrl(database.url())
                .property(Records.SCHEMAS, Ledger.SCHEMAS);
        Supplier<String> actor = USER::get;
        unit.property(Records.ACTOR, actor);
        return unit.createEntityManagerFactory();
    }

    private static void follow(Records records) {
        RecordStore invoices = records.as("ada").store("Invoice");
        SchemaRecord invoice = invoices.insert(Map.of("id", 5, "total", 100, "payer", "Grace"));
        records.as("bob").because("ticket 12").store("Invoice").save(invoice.set("total", 120));

        List<HistoryEntry> entries = invoices.history(5);
        SchemaRecord.Change total = entries.get(1).changes().get("total"); // 100 before, 120 after

        assertThat(total).isEqualTo(new SchemaRecord.Change(new BigDecimal("100.0000"), new BigDecimal("120.0000")));
        assertThat(entries).extracting(HistoryEntry::actor).containsExactly("ada", "bob");
        assertThat(entries.get(1).reason()).isEqualTo("ticket 12");

        Instant then = entries.get(0).at();
        List<SchemaRecord> owed = invoices.asOf(then).where("payer", "Grace").all();

        assertThat(owed).extracting(row -> row.get("total")).containsExactly(new BigDecimal("100.0000"));

        invoices.where("id", 5).updateAll(Map.of("payer", "withheld"));
        invoices.erase(5, "payer");

        assertThat(invoices.history(5))
                .hasSize(4)
                .allMatch(entry -> entry.record().get("payer") == null);

        long deleted = invoices.deleteHistoryBefore(Instant.now().minus(Duration.ofDays(3650)));

        assertThat(deleted).isZero();
    }
}
