package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.validation.BeanValidation;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.RollbackException;
import jakarta.persistence.TransactionRequiredException;
import jakarta.persistence.metamodel.EntityType;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hibernate.Hibernate;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.junit.jupiter.api.Test;

class EntityManagerTest extends Shop {
    private final Schema customer = SCHEMAS.get("Customer");

    static class OnH2Test extends EntityManagerTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class InADefaultSchemaTest extends EntityManagerTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends EntityManagerTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends EntityManagerTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    private static RecordEntity only(EntityManager em, String jpql) {
        return em.createQuery(jpql, RecordEntity.class).getSingleResult();
    }

    @Test
    void schemasAreEntitiesBesideTheApplications() {
        assertThat(database.factory.getMetamodel().getEntities())
                .extracting(EntityType::getName)
                .contains("Customer", "Order", "Line", "Account")
                .doesNotContain("Address");
    }

    @Test
    void persistMergeAndRemoveTakeRecords() {
        database.factory.runInTransaction(em -> {
            SchemaRecord ada = customer.parse(Map.of("name", "Ada", "email", "ada@example.com"));
            em.persist(ada);
            SchemaRecord stored = Records.of(em).find(ada).orElseThrow();
            SchemaRecord merged = em.merge(stored.set("tier", "gold"));
            assertThat(merged)
                    .containsEntry("version", 1L)
                    .isEqualTo(Records.of(em).find(ada).orElseThrow());
            em.remove(merged);
            assertThat(Records.of(em).find(ada)).isEmpty();
        });
    }

    @Test
    void aPersistedRecordStandsForItsRowWithinTheTransaction() {
        SchemaRecord ada = customer.parse(customerData("ada"));
        database.factory.runInTransaction(em -> {
            em.persist(ada);
            em.persist(ada);
            em.clear();
            assertThat(em.merge(ada)).containsEntry("version", 0L);
            assertThat(Records.of(em).store("Customer").count()).isOne();
            em.remove(ada);
        });
        assertThat(customers.count()).isZero();
    }

    @Test
    void mergeInsertsOrKeepsWhatWasNotSupplied() {
        SchemaRecord ada = database.factory.callInTransaction(
                em -> em.merge(customer.record(map("name", "Ada", "email", "a@example.com", "tier", "gold"))));
        SchemaRecord renamed = database.factory.callInTransaction(
                em -> em.merge(customer.record(map("id", ada.get("id"), "name", "Lady"))));
        assertThat(renamed)
                .containsEntry("name", "Lady")
                .containsEntry("tier", "gold")
                .containsEntry("email", "a@example.com");
    }

    @Test
    void typedViewsAreTakenAndGivenBack() {
        final class View extends TypedRecord<View> {
            View(SchemaRecord record) {
                super(record);
            }

            @Override
            public View withRecord(SchemaRecord record) {
                return new View(record);
            }
        }
        database.factory.runInTransaction(em -> {
            em.persist(new View(customer.parse(customerData("ada"))));
            View saved = em.merge(new View(customer.parse(customerData("bob"))));
            assertThat(saved.record().get("id")).isNotNull();
            em.remove(saved);
        });
        assertThat(column(customers.all(), "name")).containsExactly("ada");
    }

    @Test
    void aRefusalInJavaSendsNothingAndLeavesTheTransactionUsable() {
        SchemaRecord bad = customer.record(map("name", "Ada", "email", "nobody"));
        database.factory.runInTransaction(em -> {
            assertThat(database.statementsOf(() -> {
                        assertThat(refused("email", "FORMAT", () -> em.persist(bad))
                                        .refusedByDatabase())
                                .isFalse();
                        refused("email", "FORMAT", () -> em.merge(bad));
                    }))
                    .isEmpty();
            assertThat(em.getTransaction().getRollbackOnly()).isFalse();
            em.persist(bad.set("email", "ada@example.com"));
        });
        assertThat(customers.count()).isOne();
    }

    @Test
    void aRefusalByTheDatabaseDoomsTheTransaction() {
        customer("ada");
        try (EntityManager em = database.factory.createEntityManager()) {
            em.getTransaction().begin();
            assertThat(refused("email", "UNIQUE", () -> em.persist(customer.parse(customerData("ada"))))
                            .refusedByDatabase())
                    .isTrue();
            assertThat(em.getTransaction().getRollbackOnly()).isTrue();
            em.getTransaction().rollback();
        }
    }

    @Test
    void otherMethodsSayWhatToCall() {
        SchemaRecord ada = customer("ada");
        try (EntityManager em = database.factory.createEntityManager()) {
            assertThatThrownBy(() -> em.contains(ada)).hasMessageContaining("Records.of(em).find(record)");
            assertThatThrownBy(() -> em.refresh(ada)).hasMessageContaining("Records.of(em).find(record)");
            assertThatThrownBy(() -> em.detach(ada)).hasMessageContaining("nothing to detach");
            assertThatThrownBy(() -> em.merge(ada)).isInstanceOf(TransactionRequiredException.class);
            assertThatThrownBy(() -> em.persist(customers.all())).hasMessageContaining("store");
            em.getTransaction().begin();
            assertThatThrownBy(() -> em.lock(ada, jakarta.persistence.LockModeType.PESSIMISTIC_WRITE))
                    .hasMessageContaining("store.lock");
            em.getTransaction().rollback();
        }
    }

    @Test
    void callsThatNeedAnEntityClassFailForARecordAndChangeNothing() {
        SchemaRecord ada = customer("ada");
        try (EntityManager em = database.factory.createEntityManager();
                StatelessSession stateless =
                        database.factory.unwrap(SessionFactory.class).openStatelessSession()) {
            assertThatThrownBy(() -> em.find(SchemaRecord.class, ada.get("id")))
                    .hasMessageContaining("Unknown entity type");
            assertThatThrownBy(() ->
                            em.createQuery("from Customer", SchemaRecord.class).getResultList())
                    .hasMessageContaining("SchemaRecord");
            assertThatThrownBy(() -> stateless.inTransaction(transaction -> stateless.delete(ada)))
                    .hasMessageContaining("Unknown entity type");
        }
        assertThat(customers.count()).isOne();
    }

    @Test
    void jpqlAndCriteriaFollowEveryKindOfRelation() {
        SchemaRecord ada = customer("ada");
        records.store("Profile").insert(map("customerId", ada.get("id"), "bio", "Counts"));
        SchemaRecord pen = products.insert(map("sku", "pen"));
        records.store("Line").insert(map("orderId", order(ada, "1", 10).get("id"), "productId", pen.get("id")));
        order(ada, "2", 5);
        database.factory.runInTransaction(em -> {
            assertThat(em.createQuery(
                                    "select sum(o.total) from Order o where o.customer.name = 'ada'", BigDecimal.class)
                            .getSingleResult())
                    .isEqualByComparingTo("15");
            assertThat(em.createQuery("select p.sku from Customer c join c.orders o join o.products p", String.class)
                            .getResultList())
                    .containsExactly("pen");
            assertThat(em.createQuery("select c.profile.bio from Customer c", String.class)
                            .getResultList())
                    .containsExactly("Counts");
            assertThat(((RecordEntity) only(em, "from Customer").get("profile")).get("bio"))
                    .isEqualTo("Counts");
            assertThat((List<?>) only(em, "from Order o where o.number = '1'").get("lines"))
                    .hasSize(1);

            var criteria = em.getCriteriaBuilder().createQuery(String.class);
            var root = criteria.from(em.getMetamodel().entity("Order"));
            criteria.select(root.get("number"))
                    .where(em.getCriteriaBuilder().equal(root.join("lines").get("quantity"), 1));
            assertThat(em.createQuery(criteria).getResultList()).containsExactly("1");
        });
    }

    @Test
    void aHundredChildrenReachTheirLazyParentsInTwoStatements() {
        customers.insert(
                IntStream.range(0, 100).mapToObj(i -> customerData("c" + i)).toList());
        orders.insert(customers.all().stream()
                .map(c -> map("customerId", c.get("id"), "number", "1"))
                .toList());
        List<String> sent = database.statementsOf(() -> database.factory.runInTransaction(em -> {
            List<RecordEntity> all =
                    em.createQuery("from Order", RecordEntity.class).getResultList();
            assertThat(Hibernate.isInitialized(all.get(0).get("customer"))).isFalse();
            assertThat(all.stream()
                            .map(order -> ((RecordEntity) order.get("customer")).get("name"))
                            .distinct())
                    .hasSize(100);
        }));
        assertThat(sent).hasSize(2);
    }

    @Test
    void anEntityChangedDirectlyIsValidatedAndStampedAtFlush() {
        SchemaRecord ada = customer("ada");
        database.factory.runInTransaction(em -> only(em, "from Customer").set("name", "Lady"));
        SchemaRecord changed = customers.reload(ada).orElseThrow();
        assertThat(changed).containsEntry("name", "Lady").containsEntry("version", 1L);
        assertThat(changed.get("updatedAt", Instant.class)).isAfter(ada.get("updatedAt", Instant.class));

        refused(
                "email",
                "FORMAT",
                () -> database.factory.runInTransaction(em -> {
                    only(em, "from Customer").set("email", "nobody");
                    em.flush();
                }));
    }

    @Test
    void beanValidationReportsTheRulesOfAnEntityChangedDirectly() {
        customer("ada");
        try (ValidatorFactory validators = Validation.buildDefaultValidatorFactory();
                EntityManager em = database.factory.createEntityManager()) {
            RecordEntity ada = only(em, "from Customer");
            assertThat(validators.getValidator().validate(ada)).isEmpty();
            ada.set("email", "nobody");
            assertThat(BeanValidation.errors(validators.getValidator().validate(ada)))
                    .extracting(error -> error.field() + " " + error.code())
                    .containsExactly("email FORMAT");
        }
    }

    @Test
    void aClashAtCommitIsTheCauseOfTheRollback() {
        customer("ada");
        customer("bob");
        try (EntityManager em = database.factory.createEntityManager()) {
            em.getTransaction().begin();
            only(em, "from Customer c where c.name = 'bob'").set("email", "ada@example.com");
            RollbackException rollback = catchThrowableOfType(RollbackException.class, em.getTransaction()::commit);
            refused("email", "UNIQUE", () -> {
                throw rollback.getCause();
            });
        }
    }

    @Test
    void entitiesThemselvesArePersistedMergedAndRemoved() throws ReflectiveOperationException {
        RecordEntity ada = (RecordEntity) database.factory
                .getMetamodel()
                .entity("Customer")
                .getJavaType()
                .getConstructor()
                .newInstance();
        ada.set("name", "Ada");
        database.factory.runInTransaction(em -> {
            refused("email", "REQUIRED", () -> em.persist(ada));
            ada.set("email", "ada@example.com");
            em.persist(ada);
            assertThat(em.contains(ada)).isTrue();
        });
        ada.set("note", "detached");
        database.factory.runInTransaction(em -> {
            RecordEntity merged = em.merge(ada);
            assertThat(merged.toRecord()).containsEntry("note", "detached").containsEntry("tier", "basic");
            em.remove(merged);
            assertThat(em.find(ada.getClass(), ada.get("id"))).isNull();
        });
        assertThat(customers.onlyDeleted().count()).isOne();
    }

    @Test
    void managedEntitiesFollowEveryKindOfWrite() {
        SchemaRecord ada = customer("ada");
        SchemaRecord first = order(ada, "1", 10);
        records.store("Line")
                .insert(map(
                        "orderId",
                        first.get("id"),
                        "productId",
                        products.insert(map("sku", "pen")).get("id")));
        database.factory.runInTransaction(em -> {
            RecordEntity managed = only(em, "from Customer");
            RecordEntity line = only(em, "from Line l join fetch l.order");
            var store = Records.of(em).store("Customer");
            store.update(ada.set("note", "one"));
            assertThat(managed.get("note")).isEqualTo("one");
            store.upsert(List.of(map("email", "ada@example.com", "note", "bulk")), "email");
            assertThat(managed.get("note")).isEqualTo("bulk");
            store.updateAll(Map.of("note", "all"));
            assertThat(managed.toRecord()).containsEntry("note", "all").containsEntry("version", 3L);
            em.remove(first);
            assertThat(em.contains(line)).isFalse();
        });
    }

    @Test
    void aStaleRecordIsAnOptimisticLockException() {
        SchemaRecord ada = customer("ada");
        customers.update(ada.set("note", "first"));
        assertThatThrownBy(() -> database.factory.runInTransaction(em -> em.merge(ada.set("note", "second"))))
                .isInstanceOf(OptimisticLockException.class);
        assertThatThrownBy(() -> database.factory.runInTransaction(em -> em.remove(ada)))
                .isInstanceOf(OptimisticLockException.class);
    }

    @Test
    void aRelationLeadsToTheApplicationsEntityInTheSameTransaction() {
        database.factory.runInTransaction(em -> {
            em.persist(new Account(7, "ada"));
            SchemaRecord ada = em.merge(SCHEMAS.get("Employee").record(map("name", "Ada", "accountId", 7)));
            assertThat(ada.one("account")).containsEntry("login", "ada");
            em.clear();
            assertThat(((Account) only(em, "from Employee e where e.account.login = 'ada'")
                                    .get("account"))
                            .getLogin())
                    .isEqualTo("ada");
        });
        assertThat(records.store("Employee").where("account.login", "ada").count())
                .isOne();
        refused("accountId", "REFERENCE", () -> records.store("Employee").insert(map("name", "Bob", "accountId", 8)));
        assertThatThrownBy(() -> records.store("Account").insert(map("login", "bob")))
                .hasMessageContaining("@external");
    }
}
