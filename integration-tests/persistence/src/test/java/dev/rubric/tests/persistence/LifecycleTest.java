package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import jakarta.persistence.OptimisticLockException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Versions, soft delete, and writes to every row that matches. */
class LifecycleTest extends Shop {
    static class OnH2Test extends LifecycleTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class ThroughPgBouncerTest extends LifecycleTest {
        @Override
        Backend backend() {
            return Backend.PGBOUNCER;
        }
    }

    static class InADefaultSchemaTest extends LifecycleTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends LifecycleTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends LifecycleTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    @Test
    void theVersionIsCheckedWhereTheRecordHasOne() {
        SchemaRecord ada = customer("ada");
        SchemaRecord fresh =
                customers.update(map("id", ada.get("id"), "note", "one")).orElseThrow();
        Stream.<Runnable>of(
                        () -> customers.update(ada.set("note", "two")),
                        () -> customers.update(fresh.set("version", 0)),
                        () -> customers.save(map("id", ada.get("id"), "note", "two", "version", 0)),
                        () -> customers.update(List.of(ada.set("note", "two"))),
                        () -> customers.delete(ada))
                .forEach(stale -> assertThatThrownBy(stale::run).isInstanceOf(OptimisticLockException.class));
        assertThat(customers.reload(ada)).contains(fresh);
    }

    @Test
    void updateAllAndDeleteAllBumpTheVersionAndSkipDeletedRows() {
        SchemaRecord ada = customer("ada");
        customers.delete(customer("bob"));
        assertThat(customers.withDeleted().updateAll(map("tags", List.of("a", "b"), "note", null)))
                .isOne();
        assertThat(customers.reload(ada).orElseThrow())
                .containsEntry("tags", List.of("a", "b"))
                .containsEntry("version", 1L);
        assertThat(customers.where("orders.number", "none").deleteAll()).isZero();
        assertThat(customers.deleteAll()).isOne();
        assertThat(column(customers.onlyDeleted().all(), "version")).containsExactly(2L, 1L);
        assertThat(customers.onlyDeleted().hardDeleteAll()).isEqualTo(2);
        assertThatThrownBy(() -> customers.limit(1).deleteAll()).hasMessageContaining("limit");
    }

    @Test
    void aSoftDeletedRowIsHiddenUntilRestored() {
        allowGivenKeys();
        SchemaRecord ada = customer("ada");
        SchemaRecord order = order(ada, "1", 0);
        Object id = ada.get("id");

        customers.delete(ada);
        assertThat(customers.find(id)).isEmpty();
        assertThat(records.query("from Customer")).isEmpty();
        assertThat(customers.update(map("id", id, "note", "x"))).isEmpty();
        assertThat(customers.update(
                        customers.withDeleted().find(id).orElseThrow().set("deletedAt", null)))
                .isEmpty();
        assertThat(customers.deleteByKey(id)).isZero();
        refused("id", "UNIQUE", () -> customers.save(map("id", id, "name", "New", "email", "new@example.com")));
        refused("id", "UNIQUE", () -> customers.insert(map("id", id, "name", "New", "email", "new@example.com")));
        SchemaRecord edited = orders.update(order.set("total", 5)).orElseThrow();
        assertThat(edited).containsEntry("customerId", id);
        assertThat(edited.one("customer")).isNull();

        assertThat(customers.restore(ada).orElseThrow())
                .containsEntry("deletedAt", null)
                .isEqualTo(customers.find(id).orElseThrow());
    }
}
