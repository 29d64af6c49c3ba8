package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class QueryingTest extends Shop {
    static class OnH2Test extends QueryingTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class ThroughPgBouncerTest extends QueryingTest {
        @Override
        Backend backend() {
            return Backend.PGBOUNCER;
        }
    }

    static class InADefaultSchemaTest extends QueryingTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends QueryingTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends QueryingTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    @BeforeEach
    void stock() {
        products.insert(List.of(
                map("sku", "Pen", "stock", 5),
                map("sku", "ink_50%", "stock", 5),
                map("sku", "o'pad\\\"", "stock", 0),
                map("sku", "quill"),
                map("sku", "wax", "stock", 9, "archived", true)));
    }

    private List<Object> skus(Filter filter) {
        return column(products.where(filter).all(), "sku");
    }

    @Test
    void comparesAndCombines() {
        assertThat(skus(Filter.eq("stock", "5"))).containsExactly("Pen", "ink_50%");
        assertThat(skus(Filter.ne("stock", 5))).containsExactly("o'pad\\\"");
        assertThat(skus(Filter.gt("stock", 4.5))).hasSize(2);
        assertThat(skus(Filter.lt("stock", 0.5).or(Filter.isNull("stock")))).containsExactly("o'pad\\\"", "quill");
        assertThat(skus(Filter.between("stock", 0, 5).and(Filter.not(Filter.eq("sku", "Pen")))))
                .hasSize(2);
        assertThat(skus(Filter.in("stock", Arrays.asList(0, null)))).hasSize(2);
        assertThat(skus(Filter.in("sku", List.of("o'pad\\\"", "NULL", "a,b")))).hasSize(1);
        assertThat(skus(Filter.in("stock", List.of()))).isEmpty();
        assertThat(skus(Filter.not(Filter.in("stock", List.of())))).hasSize(4);
        assertThat(products.where(map("stock", 5, "sku", List.of("Pen", "wax"))).count())
                .isOne();
        assertThat(skus(IntStream.range(0, 600)
                        .mapToObj(i -> Filter.eq("stock", i))
                        .reduce(Filter::or)
                        .orElseThrow()))
                .hasSize(3);
    }

    @Test
    void searchesTextLiterally() {
        assertThat(skus(Filter.contains("sku", "%"))).containsExactly("ink_50%");
        assertThat(skus(Filter.contains("sku", "\\"))).containsExactly("o'pad\\\"");
        assertThat(skus(Filter.startsWith("sku", "_"))).isEmpty();
        assertThat(skus(Filter.endsWith("sku", "ill"))).containsExactly("quill");
        assertThat(skus(Filter.containsIgnoreCase("sku", "PE"))).containsExactly("Pen");
        assertThat(skus(Filter.like("sku", "_en"))).containsExactly("Pen");
        assertThat(skus(Filter.like("sku", "\\"))).isEmpty();
    }

    @Test
    void inputIsNeverSql() {
        assertThat(skus(Filter.eq("sku", "' or '1'='1"))).isEmpty();
        assertThat(skus(Filter.eq("sku", "a\0b"))).isEmpty();
        assertThat(skus(Filter.ne("stock", "many"))).hasSize(3);
        assertThat(products.find("1 or 1=1")).isEmpty();
        refused("stock", "TYPE", () -> skus(Filter.gt("stock", "many")));
        assertThatThrownBy(() -> skus(Filter.eq("stok", 1))).hasMessageContaining("stock");
        for (String term : List.of("sku; drop table products", "(select 1)", "sku sideways", "", "sku desc nulls")) {
            assertThatThrownBy(() -> products.orderBy(term)).isInstanceOf(IllegalArgumentException.class);
        }
        assertThatThrownBy(() -> products.select("count(*)")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> products.limit(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void takesAJpqlFragment() {
        RecordQuery query = products.where(Filter.jpql("length(it.sku) > ?1 or it.stock = ?2", 6, 0));
        assertThat(query.count()).isEqualTo(2);
        assertThat(query.where(Filter.jpql("sku <> 'it ?1' and stock in ?", List.of(5L, 9L)))
                        .count())
                .isOne();
        assertThatThrownBy(() -> skus(Filter.jpql("it.stock = ?2", 1))).hasMessageContaining("needs a parameter 2");
    }

    @Test
    void scopesComposeAndTheDefaultAppliesEverywhere() {
        Object wax =
                products.unscoped().where("sku", "wax").first().orElseThrow().get("id");
        assertThat(products.find(wax)).isEmpty();
        assertThat(products.where("stock", 9).exists()).isFalse();
        assertThat(products.where("stock", 9).unscoped().exists()).isTrue();
        assertThat(products.updateAll(Map.of("stock", 1))).isEqualTo(4);
        assertThat(column(products.scope("early").all(), "sku")).containsExactly("Pen");

        SchemaRecord ada = customer("ada");
        orders.update(order(ada, "1", 200).update(map("placedOn", "2024-01-01", "shipsOn", "2024-01-02")));
        order(ada, "2", 300);
        assertThat(column(orders.scope("over", 100).scope("late").all(), "number"))
                .containsExactly("1");
        assertThatThrownBy(() -> orders.scope("ovr")).hasMessageContaining("over");
    }

    @Test
    void sortsWithNullsHighAndTheKeyLast() {
        assertThat(column(products.orderBy("stock").all(), "stock")).containsExactly(0L, 5L, 5L, null);
        assertThat(column(products.orderBy("stock desc nulls last").all(), "stock"))
                .containsExactly(5L, 5L, 0L, null);
        assertThat(column(products.orderBy("-stock, id DESC").offset(1).limit(2).all(), "sku"))
                .containsExactly("ink_50%", "Pen");
        assertThat(products.limit(0).all()).isEmpty();
        assertThat(products.limit(1).count()).isEqualTo(4);
    }

    @Test
    void keysetPagingVisitsEachRowOnceInAnyOrder() {
        products.insert(List.of(map("sku", "x"), map("sku", "y", "stock", 0)));
        for (String order : List.of(
                "stock", "-stock", "stock nulls first", "stock desc nulls last", "archived, -stock, sku", "-id")) {
            RecordQuery query = products.orderBy(order).limit(2);
            List<SchemaRecord> seen = new ArrayList<>();
            for (RecordTable page = query.all();
                    !page.isEmpty() && seen.size() < 9;
                    page = query.after(page.get(page.size() - 1)).all()) {
                seen.addAll(page);
            }
            assertThat(seen).as(order).isEqualTo(products.orderBy(order).all());
        }
    }

    @Test
    void aProjectionIsAPartialRecordOrAMap() {
        SchemaRecord partial = products.select("id", "stock").first().orElseThrow();
        assertThat(partial.keys()).containsExactly("id", "stock");
        assertThat(partial.validate().isValid()).isTrue();
        assertThat(products.update(partial.set("stock", 6)).orElseThrow()).containsEntry("sku", "Pen");

        assertThat(records.query("select p.sku, p.stock from Product p where p.stock = :n", Map.of("n", 6L)))
                .singleElement()
                .isInstanceOf(SchemaRecord.class)
                .isEqualTo(Map.of("sku", "Pen", "stock", 6L));
        assertThat(records.query("select p.archived, count(*) as n from Product p group by p.archived order by n")
                        .get(0))
                .isNotInstanceOf(SchemaRecord.class)
                .isEqualTo(Map.of("archived", true, "n", 1L));
        assertThat(records.query("select p, 1 as one from Product p").get(0).get("p"))
                .isInstanceOf(SchemaRecord.class);
        assertThat(records.query("select count(*) as n from Product")).containsExactly(Map.of("n", 5L));
    }

    @Test
    void theExplicitModeRefusesOtherColumns() {
        assertThat(products.query("from Product p where p.sku = :sku", Map.of("sku", "Pen")))
                .isEqualTo(products.limit(1).all());
        assertThat(products.query("select length(p.sku) as stock from Product p where p.sku = 'Pen'", Map.of())
                        .get(0))
                .isEqualTo(Map.of("stock", 3L));
        assertThatThrownBy(() -> products.query("select p.sku, 1 as extra from Product p", Map.of()))
                .hasMessageContaining("extra");
        assertThatThrownBy(() -> products.query("select 1 as extra from Product p where 1 = 0", Map.of()))
                .hasMessageContaining("extra");
        assertThatThrownBy(() -> customers.query("from Product", Map.of())).hasMessageContaining("Product");
        assertThatThrownBy(() -> records.query("delete from Product")).isInstanceOf(RuntimeException.class);
        assertThat(products.count()).isEqualTo(4);
    }

    @Test
    void whatIsReadIsValidWithoutBeingValidated() {
        database.sql("update \"customers\" set \"email\" = 'legacy' where \"id\" = "
                + customer("ada").get("id"));
        SchemaRecord legacy = customers.first().orElseThrow();
        assertThat(legacy.isValid()).isTrue();
        refused("email", "FORMAT", () -> customers.update(legacy));
        assertThat(customers
                        .update(customers
                                .select("id", "note")
                                .first()
                                .orElseThrow()
                                .set("note", "mend"))
                        .orElseThrow())
                .containsEntry("note", "mend");
    }

    @Test
    void aStreamReadsInChunksAndGivesItsConnectionBack() {
        RecordStore authors = records.store("Author");
        authors.insert(
                IntStream.range(0, 2100).mapToObj(i -> map("name", "a" + i)).toList());
        assertThat(database.statementsOf(() -> {
                    try (Stream<SchemaRecord> all = authors.includes("books").stream()) {
                        assertThat(all.filter(author -> author.many("books").isEmpty())
                                        .count())
                                .isEqualTo(2100);
                    }
                }))
                .hasSize(4);
        try (Stream<SchemaRecord> all = authors.stream()) {
            all.limit(2).forEach(author -> authors.update(author.set("name", "seen")));
        }
        assertThat(authors.where("name", "seen").count()).isEqualTo(2);
        assertThat(database.borrowedConnections()).isZero();
    }

    @Test
    void keywordsAreNamesLikeAnyOther() {
        RecordStore users = records.store("User");
        Map<String, Object> data = map(
                "key",
                "k",
                "value",
                1L,
                "group",
                "g",
                "end",
                LocalDate.of(2024, 1, 1),
                "class",
                "c",
                "select",
                "s",
                "null",
                "n",
                "size",
                2L,
                "type",
                "t");
        users.insert(data);
        data.put("group", "h");
        assertThat(users.upsert(data, "key")).containsAllEntriesOf(data);
        assertThat(users.where(data)
                        .orderBy(data.keySet().toArray(String[]::new))
                        .all())
                .hasSize(1);
        assertThat(users.where(data).updateAll(data)).isOne();
        assertThat(records.query("select u.key, u.end from User u order by u.value")
                        .get(0))
                .containsOnlyKeys("key", "end");
    }
}
