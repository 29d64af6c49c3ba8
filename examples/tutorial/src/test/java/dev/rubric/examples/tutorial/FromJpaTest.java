package dev.rubric.examples.tutorial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.testing.Checkout;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Moves one entity as docs/from-jpa.md says, with the page's own schemas. */
class FromJpaTest {
    private static final String OLD_TABLES = """
            create sequence customer_seq increment by 50;
            create table account (id bigint primary key, login varchar(255));
            create table customer (id bigint primary key, name varchar(255) not null,
                account_id bigint references account, version integer not null);
            create table invoice (id bigint primary key, customer_id bigint references customer);
            insert into account values (7, 'ada');
            insert into customer values (nextval('customer_seq'), 'Grace', null, 3)""";

    @Entity(name = "Account")
    @Table(name = "account")
    static class Account {
        @Id
        Long id;

        String login;
    }

    @Entity(name = "Invoice")
    @Table(name = "invoice")
    static class Invoice {
        @Id
        Long id = 1L;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "customer_id")
        CustomerRef customer;
    }

    @Test
    void aSchemaTakesOverATableBetweenTwoEntities(@TempDir Path noChangelog) throws IOException {
        String page = Files.readString(Checkout.root().resolve("docs/from-jpa.md"));
        String declared = page.split("```schema\n", -1)[1].split("```", -1)[0];
        Schemas schemas = Schemas.parse(declared.replace("com.acme.Account", Account.class.getName()));
        Migrations migrations = Migrations.in(noChangelog);
        try (TestDatabase database = TestDatabase.create()) {
            database.execute(OLD_TABLES);
            Plan plan = migrations.plan(schemas, database.dataSource());
            assertThat(plan.steps()).hasSize(2);
            database.execute(plan.sql());
            assertThat(migrations.plan(schemas, database.dataSource()).steps()).isEmpty();

            try (EntityManagerFactory factory = new PersistenceConfiguration("billing")
                    .managedClass(Account.class)
                    .managedClass(Invoice.class)
                    .managedClass(CustomerRef.class)
                    .property("jakarta.persistence.nonJtaDataSource", database.dataSource())
                    .property(Records.SCHEMAS, schemas)
                    .createEntityManagerFactory()) {
                factory.runInTransaction(FromJpaTest::billANewCustomer);
            }

            assertThat(database.rows("select id, name, version from customer order by id"))
                    .containsExactly(List.of(1L, "Grace", 3L), List.of(51L, "Ada", 0L));
        }
    }

    private static void billANewCustomer(EntityManager em) {
        SchemaRecord ada = Records.of(em).store("Customer").insert(Map.of("name", "Ada", "accountId", 7));
        Invoice invoice = new Invoice();
        invoice.customer = em.getReference(CustomerRef.class, ada.get("id"));
        em.persist(invoice);

        assertThat(ada.get("account.login")).isEqualTo("ada");
        assertThat(em.createQuery("select i.customer.name from Invoice i", String.class)
                        .getResultList())
                .containsExactly("Ada");
    }
}
