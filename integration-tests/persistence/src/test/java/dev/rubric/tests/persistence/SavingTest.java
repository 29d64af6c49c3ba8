package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SavingTest extends Shop {
    static class OnH2Test extends SavingTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class ThroughPgBouncerTest extends SavingTest {
        @Override
        Backend backend() {
            return Backend.PGBOUNCER;
        }
    }

    static class InADefaultSchemaTest extends SavingTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends SavingTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends SavingTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    @Test
    void aWriteReturnsWhatALaterReadReturns() {
        SchemaRecord ada = customers.insert(Map.of("name", "Ada", "email", "ada@example.com"));
        SchemaRecord gold = customers.update(ada.set("tier", "gold")).orElseThrow();

        assertThat(ada)
                .containsEntry("tier", "basic")
                .containsEntry("version", 0L)
                .containsEntry("note", null);
        assertThat(gold).isEqualTo(customers.find(ada.get("id")).orElseThrow());
        assertThat(gold.savedChanges())
                .containsOnlyKeys("tier", "updatedAt", "version")
                .containsEntry("tier", new SchemaRecord.Change("basic", "gold"));
        assertThat(ada.savedChanges()).containsEntry("name", new SchemaRecord.Change(null, "Ada"));
        assertThat(gold.set("note", "later").savedChanges()).isEmpty();
    }

    @Test
    void aBlankClearsAStoredValueAndTheDefaultSpelledOutDoesNot() {
        SchemaRecord ada =
                customers.insert(Map.of("name", "Ada", "email", "a@example.com", "tier", "gold", "note", "x"));
        SchemaRecord bo = customers.insert(Map.of("name", "Bo", "email", "b@example.com", "tier", "gold"));
        List<Map<String, Long>> cleared = new ArrayList<>();

        customers.save(
                Stream.of(
                        ada.set("tier", null).set("note", null),
                        customers.schema().record(bo).set("tier", "basic").set("note", null)),
                BulkOptions.defaults().onCleared(cleared::add));

        assertThat(cleared).containsExactly(Map.of("tier", 1L, "note", 1L));
    }

    @Test
    void anInsertIsOneStatementAndAnUpdateNamesOnlyWhatChanged() {
        assertThat(database.statementsOf(() -> customer("ada")).stream()
                        .filter(sql -> backend() != Backend.H2 || sql.startsWith("insert")))
                .hasSize(1);
        SchemaRecord ada = customers.first().orElseThrow();
        assertThat(database.statementsOf(() -> customers.update(ada.set("note", "hi"))))
                .filteredOn(sql -> sql.startsWith("update"))
                .singleElement()
                .asString()
                .contains("\"note\"")
                .doesNotContain("\"name\"", "\"email\"");
    }

    @Test
    void anUnchangedRecordCostsNoSql() {
        SchemaRecord ada = customer("ada");
        assertThat(database.statementsOf(() -> {
                    assertThat(customers.update(ada)).contains(ada);
                    assertThat(customers.save(ada.set("name", "ada")).savedChanges())
                            .isEmpty();
                }))
                .isEmpty();
    }

    @Test
    void anAbsentFieldKeepsItsValueAndANullClearsIt() {
        Object id = customers
                .insert(map("name", "Ada", "email", "a@example.com", "tier", "gold", "note", "keep"))
                .get("id");
        assertThat(customers.update(map("id", id, "name", "One")).orElseThrow())
                .containsEntry("tier", "gold")
                .containsEntry("note", "keep");
        assertThat(customers.save(map("id", id, "name", "Two")))
                .containsEntry("tier", "gold")
                .containsEntry("name", "Two");
        customers.save(List.of(map("id", id, "name", "Three")));
        SchemaRecord patch = SCHEMAS.get("Customer").pick("id", "tier", "note").record(map("id", id, "note", null));
        assertThat(customers.update(patch).orElseThrow())
                .containsEntry("name", "Three")
                .containsEntry("tier", "gold")
                .containsEntry("note", null);
        assertThat(customers.update(map("id", id, "tier", null)).orElseThrow()).containsEntry("tier", "basic");
    }

    @Test
    void twoReadersThatChangeDifferentFieldsBothWin() {
        SchemaRecord pen = products.insert(map("sku", "pen", "stock", 1));
        products.update(pen.set("stock", 2));
        assertThat(products.update(pen.set("sku", "biro")).orElseThrow())
                .containsEntry("stock", 2L)
                .containsEntry("sku", "biro");
    }

    @Test
    void everyWriteValidatesBeforeAnySql() {
        SchemaRecord ada = customer("ada");
        SchemaRecord partial = customers.select("id", "email").first().orElseThrow();
        assertThat(database.statementsOf(() -> {
                    refused("name", "REQUIRED", () -> customers.insert(map("email", "b@example.com")));
                    refused("email", "FORMAT", () -> customers.update(ada.set("email", "nobody")));
                    refused("email", "FORMAT", () -> customers.update(partial.set("email", "nobody")));
                    refused("name", "MIN_LENGTH", () -> customers.save(map("id", ada.get("id"), "name", "x")));
                    refused("id", "TYPE", () -> customers.delete(map("id", "seven")));
                    refused("tier", "ENUM", () -> customers.updateAll(Map.of("tier", "lead")));
                }))
                .isEmpty();
    }

    @Test
    void aPatchIsCheckedAgainstTheStoredRow() {
        Object id = orders.insert(map("customerId", customer("ada").get("id"), "number", "1", "placedOn", "2024-05-02"))
                .get("id");
        assertThat(refused("shipsOn", "CHECK", () -> orders.update(map("id", id, "shipsOn", "2024-05-01")))
                        .refusedByDatabase())
                .isFalse();
    }

    @Test
    void misuseHasItsThreeCodes() {
        SchemaRecord pen = SCHEMAS.get("Product").record(map("sku", "pen"));
        Map<Runnable, String> calls = Map.of(
                () -> products.update(pen), "DB-0016",
                () -> products.update(List.of(pen)), "DB-0016",
                () -> products.delete(pen), "DB-0017",
                () -> products.delete(List.of(pen)), "DB-0017",
                () -> customers.insert(pen), "VAL-0022",
                () -> customers.save(pen.schema().table(List.of())), "VAL-0022");
        calls.forEach((call, code) -> assertThat(
                        catchThrowableOfType(MutationException.class, call::run).code())
                .isEqualTo(code));
        assertThatThrownBy(() -> customers.insert(pen)).hasMessage("Schema mismatch: expected Customer, got Product");
        assertThat(products.update(map("id", -1, "sku", "gone"))).isEmpty();
        assertThat(products.deleteByKey(-1)).isZero();
    }

    @Test
    void keysAreGeneratedOrGiven() {
        allowGivenKeys();
        SchemaRecord ada = customer("ada");
        assertThat(order(ada, "1", 0).get("id", UUID.class).version()).isEqualTo(7);
        assertThat(records.store("Profile")
                        .insert(map("customerId", ada.get("id")))
                        .get("id", String.class))
                .hasSize(26);
        UUID given = UUID.randomUUID();
        assertThat(orders.insert(map("id", given, "customerId", ada.get("id"), "number", "2")))
                .containsEntry("id", given);

        long first = products.insert(map("id", null, "sku", "a")).get("id", Long.class);
        assertThat(first).isGreaterThanOrEqualTo(1000);
        records.transaction(() -> {
            products.insert(map("id", first + 1, "sku", "b"));
            products.insert(map("id", 5, "sku", "c"));
            assertThat(products.insert(map("sku", "d")).get("id", Long.class)).isGreaterThan(first + 1);
        });
        refused("id", "UNIQUE", () -> products.insert(map("id", 5, "sku", "e")));
    }

    @Test
    void aGivenKeyRollsBackWithItsTransaction() {
        allowGivenKeys();
        assertThatThrownBy(() -> records.transaction(() -> {
                    customer("ada");
                    customers.insert(map("id", 900_000, "name", "Bob", "email", "bob@example.com"));
                    throw new IllegalStateException("stop");
                }))
                .hasMessage("stop");
        assertThat(customers.count()).isZero();
    }

    @Test
    void aCompositeKeyWorksEverywhere() {
        RecordStore lines = records.store("Line");
        SchemaRecord ada = customer("ada");
        List<Object> orderIds =
                List.of(order(ada, "1", 0).get("id"), order(ada, "2", 0).get("id"));
        List<Object> productIds = List.of(
                products.insert(map("sku", "a")).get("id"),
                products.insert(map("sku", "b")).get("id"));
        orderIds.forEach(o -> productIds.forEach(p -> lines.insert(map("orderId", o, "productId", p))));
        List<Object> key = List.of(orderIds.get(0), productIds.get(1));

        assertThat(lines.save(map("orderId", key.get(0), "productId", key.get(1), "quantity", 4)))
                .isEqualTo(lines.find(key).orElseThrow());
        assertThat(column(lines.findMany(List.of(key, List.of(orderIds.get(1), productIds.get(0)))), "quantity"))
                .containsExactly(4L, 1L);
        refused("orderId", "UNIQUE", () -> lines.insert(lines.find(key).orElseThrow()));
        assertThat(lines.deleteByKey(key)).isOne();
        assertThatThrownBy(() -> lines.find(1)).hasMessageContaining("[orderId, productId]");
    }

    @Test
    void tablesAreWrittenWithCounts() {
        List<Map<String, Object>> rows = List.of(customerData("ada"), customerData("bob"));
        assertThat(customers.insert(rows).inserted()).isEqualTo(2);
        rows = List.of(customerData("ada"), map("email", "bob@example.com", "note", "new"), customerData("cy"));

        WriteResult result = customers.upsert(rows, "email");
        assertThat(result).isEqualTo(new WriteResult(1, 1, 0, 1, 0));
        assertThat(customers
                        .update(customers.all().stream()
                                .map(c -> c.set("tier", "gold"))
                                .toList())
                        .updated())
                .isEqualTo(3);
        assertThat(customers
                        .delete(customers.where("name", List.of("ada", "cy")).all())
                        .affected())
                .isEqualTo(2);
        assertThat(column(customers.all(), "note")).containsExactly("new");
    }

    @Test
    void aRefusedTableNamesItsRowsAndWritesNothing() {
        InvalidRecordException refusal = catchThrowableOfType(
                InvalidRecordException.class,
                () -> products.insert(List.of(map("sku", "a"), map("stock", 1), map("sku", "c", "stock", -1))));
        assertThat(refusal.errors())
                .extracting(ValidationError::row, ValidationError::code)
                .containsExactly(tuple(1, "REQUIRED"), tuple(2, "MIN_VALUE"));
        assertThat(products.count()).isZero();
    }

    @Test
    void aStreamMayGiveItsBadRowsToASink() {
        Stream<Map<String, Object>> rows = Stream.of(map("sku", "a"), map("stock", 1));
        List<BulkOptions.Reject> rejects = new ArrayList<>();
        WriteResult result = products.insert(rows, BulkOptions.defaults().rejectsTo(rejects::add));
        assertThat(result).isEqualTo(new WriteResult(1, 0, 0, 0, 1));
        assertThat(rejects).extracting(BulkOptions.Reject::row).containsExactly(1);
    }

    @Test
    void upsertTakesAnyUniqueKeyAndKeepsTheRowsOwn() {
        Object ada = customer("ada").get("id");
        SchemaRecord first = orders.upsert(map("customerId", ada, "number", "1", "total", 1), "number", "customerId");
        SchemaRecord second = orders.upsert(map("customerId", ada, "number", "1", "total", 2), "customerId", "number");
        assertThat(List.of(orders.wasInserted(first), orders.wasInserted(second)))
                .containsExactly(true, false);
        assertThat(second)
                .containsEntry("id", first.get("id"))
                .isEqualTo(orders.first().orElseThrow());
        assertThat(second.savedChanges()).containsOnlyKeys("total");
        assertThatThrownBy(() -> orders.upsert(first, "total")).hasMessageContaining("not a unique key");
    }

    @Test
    void oneClashGivesOneErrorOnEveryPath() {
        customer("ada");
        SchemaRecord bob = customer("bob");
        Map<String, Object> clash = map("id", bob.get("id"), "email", "ada@example.com");
        InvalidRecordException refusal = refused("email", "UNIQUE", () -> customer("ada"));
        refused("email", "UNIQUE", () -> customers.update(clash));
        refused("email", "UNIQUE", () -> customers.upsert(clash, "id"));
        refused("email", "UNIQUE", () -> customers.where("name", "bob").updateAll(Map.of("email", "ada@example.com")));
        assertThat(refused("email", "UNIQUE", () -> customers.insert(List.of(customerData("cy"), customerData("ada"))))
                        .errors()
                        .get(0)
                        .row())
                .isOne();
        assertThat(refusal).hasRootCauseInstanceOf(SQLException.class).hasMessageNotContaining("ada@");
        assertThat(refusal.explain()).contains("ada@example.com");
    }

    @Test
    void scopedKeysAndReferencesNameTheirField() {
        SchemaRecord ada = customer("ada");
        order(ada, "1", 0);
        order(customer("bob"), "1", 0);
        refused("number", "UNIQUE", () -> order(ada, "1", 0));
        refused("customerId", "REFERENCE", () -> orders.insert(map("customerId", -1, "number", "1")));
        assertThat(refused("id", "REFERENCE", () -> customers.hardDelete(ada)).schemaName())
                .isEqualTo("Customer");
        refused("id", "REFERENCE", () -> customers.hardDeleteAll());
    }

    @Test
    void aRecordFromARolledBackWriteIsSavedAgain() {
        allowGivenKeys();
        List<SchemaRecord> lost = new ArrayList<>();
        assertThatThrownBy(() -> records.transaction(() -> {
                    lost.add(products.insert(map("sku", "pen")));
                    throw new IllegalStateException("stop");
                }))
                .hasMessage("stop");
        assertThat(products.save(lost.get(0))).isEqualTo(products.first().orElseThrow());
    }
}
