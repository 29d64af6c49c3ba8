package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.tests.evolution.ChangingSchemas.Change;
import dev.rubric.tests.evolution.RandomWrites.Write;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever wrote a table, and whatever migrations came after, {@code asOf} gives it as each transaction left it. */
class RandomHistoryTest extends InProject {
    private static final int MIGRATIONS = 2;

    private final TablePast items = new TablePast("Item", true);
    private final List<TablePast> tables = List.of(new TablePast("Maker", false), new TablePast("Shelf", true), items);
    private final List<String> log = new ArrayList<>();
    private Random random;
    private ChangingSchemas schemas;

    /** {@code -Drubric.seeds=100} draws more, from {@code rubric.firstSeed} on. */
    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("rubric.firstSeed", 0), Integer.getInteger("rubric.seeds", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void asOfGivesTheTableAsItWasAfterEachTransaction(int seed) {
        random = new Random(seed * 7919L);
        schemas = new ChangingSchemas(random);
        try {
            // Every other seed switches history on for a table that has rows.
            if (seed % 2 == 0) {
                project.deploy(schemas.text()).sql("""
                        INSERT INTO shelves (name, version, created_at, updated_at) VALUES ('old', 0, now(), now());
                        INSERT INTO items (shelf_id, code, amount, deleted_at) VALUES (1, 'a', 1, NULL), (1, 'b', 2, now())""");
            }
            schemas.switchHistoryOn();
            project.deploy(schemas.text());
            List<Change> changes = shuffled(Change.values());
            for (int done = 0; done < MIGRATIONS; done++) {
                List<Change> next =
                        changes.subList(done * changes.size() / MIGRATIONS, (done + 1) * changes.size() / MIGRATIONS);
                inUnit(em -> {
                    writeByEveryPath(em);
                    if (next.contains(Change.CONVERT)) {
                        project.sql("UPDATE " + schemas.table + " SET mark = length(code)");
                        note(em, "a backfill");
                    }
                });
                migrate(next);
            }
            inUnit(em -> {
                writeByEveryPath(em);
                for (TablePast table : tables) {
                    table.assertAsOfHidesDeletedRows(Records.of(em));
                    table.assertEntriesLeadToTheStoredRows(Records.of(em));
                }
            });
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError(failure + "\n" + String.join("\n", log), failure);
        }
    }

    private <T> List<T> shuffled(T[] values) {
        List<T> list = new ArrayList<>(List.of(values));
        Collections.shuffle(list, random);
        return list;
    }

    /** Runs the work on one connection, which every actor therefore shares, and then reads the whole past. */
    private void inUnit(Consumer<EntityManager> work) {
        try (EntityManagerFactory factory = new PersistenceConfiguration("test")
                        .property("jakarta.persistence.nonJtaDataSource", project.source)
                        .property("hibernate.connection.handling_mode", "DELAYED_ACQUISITION_AND_HOLD")
                        .property(Records.SCHEMAS, Schemas.parse(schemas.text()))
                        .createEntityManagerFactory();
                EntityManager em = factory.createEntityManager()) {
            note(em, "the migration");
            work.accept(em);
            tables.forEach(table -> table.assertAsOfGivesEachMoment(Records.of(em)));
        }
    }

    private void writeByEveryPath(EntityManager em) {
        List<Write> writes = shuffled(Write.values());
        for (int from = 0; from < writes.size(); ) {
            int to = Math.min(writes.size(), from + 1 + random.nextInt(4));
            if (random.nextInt(6) == 0) {
                rollBack(em, writes.subList(from, to));
            }
            commit(em, writes.subList(from, to));
            from = to;
        }
    }

    private void commit(EntityManager em, List<Write> writes) {
        String actor = random.nextInt(4) == 0 ? null : "user " + log.size();
        Records records =
                actor == null ? Records.of(em) : Records.of(em).as(actor).because("for " + actor);
        Instant before = now(em);
        log.add(writes + " as " + actor);
        records.transaction(() -> writes.forEach(new RandomWrites(random, schemas, em, records)::run));
        em.clear();
        note(em, writes.toString());

        String expected = actor == null ? value(em, "SELECT current_user::text") + "/" : actor + "/for " + actor;
        List<?> authors = em.createNativeQuery(
                        "SELECT DISTINCT concat(rubric_actor, '/', rubric_reason) FROM %s WHERE rubric_at > '%s'"
                                .formatted(entries(), before))
                .getResultList();
        assertThat(authors).allSatisfy(author -> assertThat(author).isEqualTo(expected));
    }

    private void rollBack(EntityManager em, List<Write> writes) {
        String count = "SELECT count(*) FROM " + entries();
        Object before = value(em, count);
        Records records = Records.of(em).as("undone");
        log.add(writes + " rolled back");
        Runnable work = () -> {
            writes.forEach(new RandomWrites(random, schemas, em, records)::run);
            em.flush();
            throw new CancellationException();
        };
        assertThatThrownBy(() -> records.transaction(work)).isInstanceOf(CancellationException.class);
        em.clear();
        assertThat(value(em, count)).isEqualTo(before);
    }

    private void migrate(List<Change> changes) {
        List<String> leaving = new ArrayList<>();
        if (changes.contains(Change.DROP)) {
            leaving.add("spare");
        }
        if (changes.contains(Change.CONVERT)) {
            leaving.add("mark");
        }
        List<List<String>> values = leaving.stream().map(this::pastValues).toList();
        log.add("migrate " + changes);
        schemas.apply(changes, items);
        project.deploy(schemas.text());

        for (int i = 0; i < leaving.size(); i++) {
            Object kept = project.database.value(
                    "SELECT attname::text FROM pg_attribute WHERE attrelid = '%s_history'::regclass AND starts_with(attname, '%s$')"
                            .formatted(schemas.table, leaving.get(i)));
            assertThat(pastValues((String) kept)).isNotEmpty().isEqualTo(values.get(i));
        }
    }

    private List<String> pastValues(String column) {
        return project.rows("SELECT DISTINCT id, \"%1$s\" FROM %2$s_history WHERE \"%1$s\" IS NOT NULL ORDER BY 1, 2"
                .formatted(column, schemas.table));
    }

    private String entries() {
        return Stream.of("makers", "shelves", schemas.table)
                .map(table -> "SELECT rubric_at, rubric_actor, rubric_reason FROM " + table + "_history")
                .collect(Collectors.joining(" UNION ALL ", "(", ") AS entries"));
    }

    private void note(EntityManager em, String cause) {
        Instant at = now(em);
        tables.forEach(table -> table.note(Records.of(em), at, cause + ", step " + log.size()));
    }

    private static Instant now(EntityManager em) {
        return (Instant)
                em.createNativeQuery("SELECT clock_timestamp()", Instant.class).getSingleResult();
    }

    private static Object value(EntityManager em, String sql) {
        return em.createNativeQuery(sql).getSingleResult();
    }
}
