package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With {@code hibernate.default_schema=app}. Only the items have a namesake in {@code public}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DefaultSchemaTest {
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + """
            @schema Car { id: int, plate: string(unique), engine: hasOne(Engine) }
            @schema Engine { id: int, car: belongsTo(Car, unique) }
            @schema Trace { id: int, what: string, @table("traces", schema: "audit") }""");
    private final TestDatabase postgres = Database.migrated(Schemas.parse(SampleWrite.ITEM));
    private Database database;

    @BeforeAll
    void open() {
        Database.migrate(postgres, "app", schemas);
        database = new Database(postgres.url(), schemas, Map.of("hibernate.default_schema", "app"));
    }

    @BeforeEach
    void reset() {
        database.sql(SampleWrite.resetSql("app.items") + SampleWrite.resetSql("public.items"));
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void onlyItsTableIsWritten(SampleWrite write) {
        write.run(database);
        assertThat(SampleWrite.rows(database, "app.items")).isEqualTo(write.result());
        assertThat(SampleWrite.rows(database, "public.items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @Test
    void aGivenKeyMovesOnlyItsSequence() {
        String next = "select nextval(pg_get_serial_sequence('%s.items', 'id'))";
        long decoy = (Long) database.sql(next.formatted("public"));
        database.records.store("Item").insert(Map.of("id", 5_000_000, "code", "far"));
        assertThat((Long) database.sql(next.formatted("app"))).isGreaterThan(5_000_000);
        assertThat(database.sql(next.formatted("public"))).isEqualTo(decoy + 1);
    }

    @Test
    void tablesThatAreNowhereElseAreWrittenAndTheirRefusalsNamed() {
        RecordStore cars = database.records.store("Car");
        RecordStore engines = database.records.store("Engine");
        SchemaRecord car = cars.insert(Map.of("plate", "A"));
        engines.insert(List.of(Map.of("carId", car.get("id"))));

        assertThat(cars.update(car.set("plate", "B")).orElseThrow().one("engine"))
                .isNotNull();
        assertThat(cars.wasInserted(cars.upsert(Map.of("plate", "B"), "plate"))).isFalse();
        Shop.refused("plate", "UNIQUE", () -> cars.insert(Map.of("plate", "B")));
        Shop.refused("carId", "REFERENCE", () -> engines.insert(List.of(Map.of("carId", -1))));
        Shop.refused("id", "REFERENCE", () -> cars.delete(cars.all()));
        assertThat(engines.delete(engines.all()).deleted()).isOne();
    }

    @Test
    void aTableThatNamesItsOwnSchemaStaysThere() {
        RecordStore traces = database.records.store("Trace");
        traces.insert(Map.of("what", "one"));
        traces.save(List.of(Map.of("what", "many")));
        assertThat(database.sql("select count(*) from audit.traces")).isEqualTo(2L);
    }
}
