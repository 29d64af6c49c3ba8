package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Scenarios in which users of other tools met faults. */
class FieldReportsTest extends Shop {
    static class InADefaultSchemaTest extends FieldReportsTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends FieldReportsTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends FieldReportsTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    @Test
    void softDeleteFreesAUniqueValue() {
        SchemaRecord first = customer("ada");
        customers.delete(first);
        customers.delete(customer("ada"));
        customer("ada");
        refused("email", "UNIQUE", () -> customer("ada"));
        refused("email", "UNIQUE", () -> customers.restore(first));
    }

    @Test
    void onlyTheLiveOfTwoBooksChangesAppearsOrCounts() {
        RecordStore books = records.store("Book");
        RecordStore authors = records.store("Author");
        Object author = authors.insert(map("name", "Ann")).get("id");
        books.delete(books.insert(map("isbn", "1", "title", "Old", "authorId", author)));
        books.insert(map("isbn", "1", "title", "Live", "authorId", author));

        books.upsert(map("isbn", "1", "title", "New"), "isbn");
        assertThat(column(books.withDeleted().all(), "title")).containsExactly("Old", "New");
        assertThat(column(authors.first().orElseThrow().many("books"), "title")).containsExactly("New");
        assertThat(column(authors.includes("books").first().orElseThrow().many("books"), "title"))
                .containsExactly("New");
        assertThat(column(records.query("select b.title from Author a join a.books b"), "title"))
                .containsExactly("New");
        assertThat(books.count()).isOne();
    }

    @Test
    void upsertingTheSameRowsChangesNothing() {
        List<Map<String, Object>> rows =
                IntStream.range(0, 200).mapToObj(i -> customerData("c" + i)).toList();
        customers.upsert(rows, "email");
        RecordTable before = customers.all();
        for (int round = 0; round < 50; round++) {
            assertThat(customers.upsert(rows, "email")).isEqualTo(new WriteResult(0, 0, 0, 200, 0));
        }
        assertThat(customers.all()).isEqualTo(before);
    }

    @Test
    void aPageWithItsChildrenAndTheirParentsIsThreeStatements() {
        database.sql("""
                insert into authors (id, name) select i, 'a' || i from generate_series(1, 1000) i;
                insert into publishers (id, name) select i, 'p' || i from generate_series(0, 9) i;
                insert into books (isbn, author_id, publisher_id) select i, i % 1000 + 1, i % 10 from generate_series(1, 5000) i""");
        List<String> sent = database.statementsOf(() -> {
            RecordTable page = records.store("Author").offset(40).limit(20).all();
            assertThat(page.get(0)).containsEntry("name", "a41");
            assertThat(page.stream()
                            .flatMap(author -> author.many("books").stream())
                            .map(book -> book.one("publisher")))
                    .hasSize(100)
                    .doesNotContainNull();
        });
        assertThat(sent).hasSize(3);
        assertThat(sent.get(0)).containsPattern("limit|fetch first");
    }

    @Test
    void seventyThousandIdsAreFoundInOrderWithTheirChildren() {
        database.sql("""
                insert into authors (id, name) select i, 'a' from generate_series(1, 70001) i;
                insert into books (isbn, author_id) values ('x', 70000)""");
        var query = records.store("Author")
                .where(Filter.gt("id", 1))
                .orderBy("id desc")
                .includes("books");
        assertThat(database.statementsOf(() -> {
                    RecordTable found = query.findMany(
                            IntStream.rangeClosed(1, 70_000).boxed().toList());
                    assertThat(column(found, "id"))
                            .isEqualTo(IntStream.range(0, 69_999)
                                    .mapToObj(i -> 70_000L - i)
                                    .toList());
                    assertThat(found.get(0).many("books")).hasSize(1);
                    assertThat(query.findMany(List.of())).isEmpty();
                }))
                .hasSize(2);
        database.sql("truncate authors cascade");
    }

    @Test
    void whatJavaCannotSeeTheDatabaseRefuses() {
        orders.insert(map("customerId", customer("ada").get("id"), "number", "1", "placedOn", "2024-05-02"));
        InvalidRecordException refusal =
                refused("shipsOn", "CHECK", () -> orders.updateAll(Map.of("shipsOn", "2024-05-01")));
        assertThat(refusal.refusedByDatabase()).isTrue();
        assertThat(refusal.errors().get(0).message()).isEqualTo("Shipping cannot precede the order");
        for (String change : List.of("total = -1", "number = null", "ships_on = '2024-05-01'")) {
            assertThatThrownBy(() -> database.sql("update orders set " + change))
                    .hasCauseInstanceOf(SQLException.class);
        }
    }
}
