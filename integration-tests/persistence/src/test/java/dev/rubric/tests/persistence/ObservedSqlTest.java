package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.hibernate.SessionFactory;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Rubric's SQL shows wherever Hibernate's does. The inspector marks each statement, and a trigger notes the text of
 * each that writes, so that one which passes by the driver's usual calls is seen too.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ObservedSqlTest {
    private static final String MARK = " /* inspected */";

    private final List<String> inspected = new ArrayList<>();
    private final StatementInspector inspector = sql -> {
        inspected.add(sql + MARK);
        return sql + MARK;
    };
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM);
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(
            postgres.url(),
            schemas,
            Map.of("hibernate.session_factory.statement_inspector", inspector, "hibernate.generate_statistics", true));

    @BeforeAll
    void noteWhatWrites() {
        postgres.execute("""
                create table executed (statement text);
                create function note() returns trigger language plpgsql
                    as $$ begin insert into executed values (current_query()); return null; end $$;
                create trigger note after insert or update or delete on items execute function note()""");
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void everyWriteShows(SampleWrite write) {
        assertObserved(() -> write.run(database));
    }

    @Test
    void soDoesALargeInsertWhichIsCopied() {
        List<Map<String, Object>> rows = IntStream.range(0, 6000)
                .mapToObj(i -> Shop.map("code", "c" + i))
                .toList();
        assertObserved(() -> database.records.store("Item").insert(rows));
    }

    @Test
    void soDoesWhatMovesASequenceOrTracesARefusal() {
        RecordStore items = database.records.store("Item");
        assertObserved(() -> {
            items.insert(Map.of("id", 5_000_000, "code", "far"));
            Shop.refused("code", "UNIQUE", () -> items.insert(List.of(Map.of("code", "b"), Map.of("code", "a"))));
        });
    }

    private static List<String> unmarked(List<String> statements) {
        return statements.stream().map(sql -> sql.replace(MARK, "")).toList();
    }

    private void assertObserved(Runnable work) {
        database.sql(SampleWrite.resetSql("items") + "delete from executed");
        Statistics statistics = database.factory.unwrap(SessionFactory.class).getStatistics();
        statistics.clear();
        inspected.clear();
        try (CapturedLog log = new CapturedLog("org.hibernate.SQL", Level.FINE)) {
            assertThat(database.statementsOf(work))
                    .as("what reached the driver")
                    .isSubsetOf(inspected);
            assertThat(database.sql("select bool_and(statement like '%" + MARK + "%') from executed"))
                    .as("whether all that wrote was inspected")
                    .isEqualTo(true);
            // Hibernate logs some statements before the inspector has had them, and some after.
            assertThat(unmarked(log.messages)).as("the SQL log").containsAll(unmarked(inspected));
            assertThat(statistics.getPrepareStatementCount()).isEqualTo(inspected.size());
        }
    }
}
