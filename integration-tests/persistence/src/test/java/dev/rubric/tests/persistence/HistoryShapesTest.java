package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.map;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl;
import org.hibernate.engine.jdbc.env.spi.JdbcEnvironment;
import org.junit.jupiter.api.Test;

/** The past of a composite key and of many kinds of column, in a unit that is set up in unusual ways. */
class HistoryShapesTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Place { city: string, zip: int }
            @schema Part {
                maker: string, number: int, class: string, place: Place, sizes: list(int, sqlType: "bigint[]")
                made: date, seen: datetime, weight: float, price: money, token: uuid
                @primary(maker, number)
                @timestamps
                @history
            }
            """);

    private static final class Prefixed extends PhysicalNamingStrategyStandardImpl {
        private static final long serialVersionUID = 1;

        @Override
        public Identifier toPhysicalColumnName(Identifier name, JdbcEnvironment context) {
            return name.isQuoted() ? new Identifier("x_" + name.getText(), true) : name;
        }
    }

    @Test
    void thePastHoldsWhatThePresentDid() {
        try (TestDatabase postgres = TestDatabase.create()) {
            Database.migrate(postgres, "stock", SCHEMAS);
            Map<String, Object> settings = Map.of(
                    "hibernate.default_schema",
                    "stock",
                    "hibernate.jpa.compliance.query",
                    true,
                    "hibernate.physical_naming_strategy",
                    new Prefixed());
            try (Database database = new Database(postgres.url(), SCHEMAS, settings)) {
                RecordStore parts = database.records.store("Part");
                SchemaRecord first = parts.insert(map(
                        "maker",
                        "a'b",
                        "number",
                        1,
                        "class",
                        "x",
                        "place",
                        map("city", "Rome", "zip", 1),
                        "sizes",
                        List.of(1, 2),
                        "made",
                        "1500-01-01",
                        "seen",
                        "2020-01-01T00:00:00Z",
                        "weight",
                        0.1,
                        "price",
                        "1.50",
                        "token",
                        "123e4567-e89b-42d3-a456-426614174000"));
                parts.insert(map("maker", "a'b", "number", 2));
                Instant then = parts.history(List.of("a'b", 2)).get(0).at();
                parts.hardDeleteAll();

                RecordQuery past = parts.asOf(then);
                assertThat(past.find(first)).contains(first);
                assertThat(parts.history(first))
                        .extracting(entry -> entry.record())
                        .containsExactly(first, first);
                assertThat(past.where("place.city", "Rome")
                                .where(Filter.contains("sizes", 2))
                                .all())
                        .containsExactly(first);
                assertThat(past.orderBy("class").after(first).count()).isEqualTo(1);
                assertThat(parts.history(List.of("a\0", 1))).isEmpty();
                assertThat(parts.erase(first, "place", "sizes")).isEqualTo(2);
                assertThat(parts.deleteHistoryBefore(Instant.MAX)).isEqualTo(5);
            }
        }
    }
}
