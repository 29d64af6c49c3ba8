package dev.rubric.clinic;

import dev.rubric.SchemaRecord;
import dev.rubric.forms.Form;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** An application with its own versioned entity and its own messages. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({Clinic.Archive.class, Clinic.Routes.class})
class Clinic {
    /** Spring translates what a repository throws. */
    @Repository
    static class Archive {
        private final EntityManager entityManager;
        private final RecordStore owners;

        Archive(EntityManager entityManager, Records records) {
            this.entityManager = entityManager;
            this.owners = records.store("Owner");
        }

        /** Each way writes a row whose version has moved on. */
        @Transactional
        SchemaRecord writeStale(String way, SchemaRecord owner) {
            SchemaRecord late = owner.update(Map.of("name", "Late", "version", 41));
            switch (way) {
                case "store" -> owners.update(late);
                case "list" -> owners.update(List.of(late));
                case "merge" -> entityManager.merge(late);
                default -> overtake(way, owner);
            }
            return owner;
        }

        OwnerRow missingOwner() {
            return entityManager.getReference(OwnerRow.class, -1L);
        }

        private void overtake(String way, SchemaRecord owner) {
            RecordEntity entity = entityManager
                    .createQuery("from Owner where id = ?1", RecordEntity.class)
                    .setParameter(1, owner.get("id"))
                    .getSingleResult();
            entityManager
                    .createNativeQuery("update owners set version = version + 1")
                    .executeUpdate();
            switch (way) {
                case "lock" -> entityManager.lock(entity, LockModeType.OPTIMISTIC);
                case "remove" -> entityManager.remove(entity);
                default -> entity.set("name", "Late");
            }
            if (way.equals("flush")) {
                entityManager.flush();
            }
        }
    }

    record Note(@NotNull String text) {}

    @RestController
    static class Routes {
        private final Archive archive;
        private final Bills bills;
        private final RecordStore owners;

        Routes(Archive archive, Bills bills, Records records) {
            this.archive = archive;
            this.bills = bills;
            this.owners = records.store("Owner");
        }

        @PostMapping("/owners")
        SchemaRecord create(@Input("Owner") SchemaRecord owner) {
            return owners.insert(owner);
        }

        @PostMapping("/pets")
        String page(@Input("Pet") Form form) {
            return form.fields().toString();
        }

        @PostMapping("/notes")
        void note(@Valid @RequestBody Note note) {}

        @PostMapping("/stale/{way}")
        void stale(@PathVariable String way) {
            archive.writeStale(way, owners.insert(Map.of("name", "Ada")));
        }

        @PostMapping("/own/thrown")
        void thrown() {
            throw new OptimisticLockException("A bill has changed");
        }

        @PostMapping("/own/stale")
        void staleBill() {
            Bill bill = bills.save(new Bill());
            bill.cents = 1;
            bills.save(bill);
            bills.save(bill);
        }

        @PostMapping("/own/dangling")
        void danglingBill() {
            Bill bill = new Bill();
            bill.owner = archive.missingOwner();
            bills.save(bill);
        }
    }
}
