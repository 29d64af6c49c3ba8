package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.tests.persistence.WritePath.Intent;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A plain write by one path, on a table of items that starts with the one row {@code (1, 'a', 1)}. */
record SampleWrite(WritePath path, Intent intent) {
    /** For {@code @MethodSource}. */
    static final String ALL = "dev.rubric.tests.persistence.SampleWrite#all";

    static final String CREATING = "dev.rubric.tests.persistence.SampleWrite#creating";
    static final String CHANGING = "dev.rubric.tests.persistence.SampleWrite#changing";
    static final String DELETING = "dev.rubric.tests.persistence.SampleWrite#deleting";
    static final String NOT_DELETING = "dev.rubric.tests.persistence.SampleWrite#notDeleting";

    static final String ITEM = "@schema Item { id: int, code: string(required, unique), n: int, @idStart(100) }\n";
    static final String UNTOUCHED = "a1";

    static Stream<SampleWrite> all() {
        return Stream.concat(notDeleting(), deleting());
    }

    static Stream<SampleWrite> notDeleting() {
        return Stream.concat(creating(), changing());
    }

    static Stream<SampleWrite> creating() {
        return meaning(Intent.CREATE);
    }

    static Stream<SampleWrite> changing() {
        return meaning(Intent.CHANGE);
    }

    static Stream<SampleWrite> deleting() {
        return meaning(Intent.DELETE);
    }

    private static Stream<SampleWrite> meaning(Intent intent) {
        return WritePaths.distinct().stream()
                .filter(path -> path.serves(intent))
                .map(path -> new SampleWrite(path, intent));
    }

    static String resetSql(String table) {
        return "delete from %1$s; insert into %1$s (id, code, n) values (1, 'a', 1);".formatted(table);
    }

    /** Each row as its code and number, in the form of {@link #result}. */
    static Object rows(Database database, String table) {
        return database.sql("select coalesce(string_agg(code || n, ' ' order by code), '') from " + table);
    }

    /** The table's rows after this write. */
    String result() {
        return switch (intent) {
            case CREATE -> "a1 b2";
            case CHANGE -> "a2";
            case DELETE -> "";
        };
    }

    WriteReport run(Database database) {
        return run(WriteTarget.of(database, "Item"));
    }

    WriteReport run(EntityManager em) {
        return run(WriteTarget.of(em, "Item"));
    }

    /** The entries are fields and values by turns, laid over the usual input. */
    WriteReport run(WriteTarget target, Object... entries) {
        Map<String, Object> input = intent == Intent.CREATE ? Shop.map("code", "b") : path.naming(1, "a");
        if (intent != Intent.DELETE) {
            input.put("n", 2);
        }
        input.putAll(Shop.map(entries));
        return path.write(target, input);
    }

    WriteReport attempt(Database database, String schema, Object... entries) {
        return WriteReport.catching(() -> run(WriteTarget.of(database, schema), entries));
    }

    /** For a write that the database passes over in silence: it gives a count of 0, the row as it was, or an error. */
    void assertClaimsNothing(Database database, String schema) {
        WriteReport report;
        try {
            report = attempt(database, schema);
        } catch (PersistenceException told) {
            return;
        }
        if (report.errors().isEmpty()) {
            assertThat(report.affected()).as("the count").isIn(null, 0L);
            assertThat(report.returned())
                    .as("the returned record")
                    .isIn(null, database.records.store(schema).find(1).orElse(null));
        }
    }

    @Override
    public String toString() {
        return intent.name().toLowerCase(Locale.ROOT) + " by " + path;
    }
}
