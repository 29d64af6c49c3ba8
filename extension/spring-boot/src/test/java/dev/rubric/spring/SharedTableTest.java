package dev.rubric.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary entities on the tables of schemas, in plain JPA. */
class SharedTableTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Owner { id: int, name: text(required), vets: hasMany(Vet, through: Visit), @softDelete }
            @schema Vet { id: int, name: string }
            @schema Visit { id: int, owner: belongsTo(Owner, required), vet: belongsTo(Vet, required) }
            """);

    @ParameterizedTest
    @CsvSource({"postgres,", "postgres,app", "h2,"})
    void quotedAndUnquotedNamesBothWork(String product, String schema) {
        try (TestDatabase database = TestDatabase.create()) {
            PersistenceConfiguration unit = new PersistenceConfiguration("shared")
                    .managedClass(Bill.class)
                    .managedClass(OwnerRow.class)
                    .property(Records.SCHEMAS, SCHEMAS)
                    .property("hibernate.hbm2ddl.auto", "create-only")
                    .property("hibernate.hbm2ddl.halt_on_error", "true");
            List.of(VetRow.class, VisitRow.class).forEach(unit::managedClass);
            if (product.equals("h2")) {
                unit.property("jakarta.persistence.jdbc.url", "jdbc:h2:mem:" + UUID.randomUUID());
            } else {
                unit.property("jakarta.persistence.nonJtaDataSource", database.dataSource());
            }
            if (schema != null) {
                database.execute("create schema " + schema);
                unit.property("hibernate.default_schema", schema);
            }
            try (EntityManagerFactory factory = unit.createEntityManagerFactory()) {
                readsAndRefers(factory);
            }
        }
    }

    private static void readsAndRefers(EntityManagerFactory factory) {
        Records records = Records.of(factory);
        // Longer than the column that Hibernate would make for the entity's String.
        String name = "Ada".repeat(100);
        Object owner = records.store("Owner").insert(Map.of("name", name)).get("id");
        Object vet = records.store("Vet").insert(Map.of("name", "James")).get("id");
        records.store("Visit").insert(Map.of("ownerId", owner, "vetId", vet));
        factory.runInTransaction(em -> {
            Bill bill = new Bill();
            bill.owner = em.getReference(OwnerRow.class, owner);
            em.persist(bill);
        });
        factory.runInTransaction(em -> {
            assertThat(em.createQuery("from Bill", Bill.class).getSingleResult().owner.name)
                    .isEqualTo(name);
            assertThat(em.createQuery("select v.name from Owner o join o.vets v", String.class)
                            .getSingleResult())
                    .isEqualTo("James");
            em.createQuery("from Vet", RecordEntity.class).getSingleResult().set("name", "Helen");
            assertThat(em.createQuery("select vet.name from VisitRow where vetId = ?1", String.class)
                            .setParameter(1, vet)
                            .getSingleResult())
                    .isEqualTo("Helen");
        });
    }

    @Entity(name = "Bill")
    static class Bill {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @ManyToOne
        OwnerRow owner;
    }

    @Entity(name = "OwnerRow")
    @Immutable
    @Table(name = "OWNERS")
    static class OwnerRow {
        @Id
        Long id;

        String name;
    }

    @Entity(name = "VetRow")
    @Immutable
    @Table(name = "\"vets\"")
    static class VetRow {
        @Id
        @Column(name = "\"id\"")
        Long id;

        @Column(name = "\"name\"")
        String name;
    }

    @Entity(name = "VisitRow")
    @Immutable
    @Table(name = "visits")
    static class VisitRow {
        @Id
        Long id;

        @Column(name = "vet_id", insertable = false, updatable = false)
        Long vetId;

        @ManyToOne
        @JoinColumn(name = "vet_id")
        VetRow vet;
    }
}
