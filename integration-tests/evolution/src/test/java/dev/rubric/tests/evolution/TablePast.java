package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** What a table held after each transaction, as it was read then from the table itself. */
final class TablePast {
    /** @param nullable the fields that a later migration added or could not convert, which may read as null */
    private record Moment(Instant at, String cause, Map<Long, Map<String, String>> rows, Set<String> nullable) {}

    private final String schema;
    private final boolean softDelete;
    private final List<Moment> moments = new ArrayList<>();

    TablePast(String schema, boolean softDelete) {
        this.schema = schema;
        this.softDelete = softDelete;
    }

    void note(Records records, Instant at, String cause) {
        moments.add(new Moment(at, cause, rows(records.store(schema)), new HashSet<>()));
    }

    void rewrite(Consumer<Map<String, String>> change) {
        moments.forEach(moment -> moment.rows().values().forEach(change));
    }

    void allowNull(String field) {
        moments.forEach(moment -> moment.nullable().add(field));
    }

    void assertAsOfGivesEachMoment(Records records) {
        RecordStore store = records.store(schema);
        for (Moment moment : moments) {
            Map<Long, Map<String, String>> found = rows(store.asOf(moment.at()));
            assertThat(found.keySet())
                    .as("the keys of %s after %s", schema, moment.cause())
                    .isEqualTo(moment.rows().keySet());
            moment.rows().forEach((key, row) -> {
                Map<String, String> past = found.get(key);
                moment.nullable().forEach(field -> past.replace(field, null, row.get(field)));
                assertThat(past).as("%s after %s", schema, moment.cause()).isEqualTo(row);
            });
        }
    }

    /** Without {@code withDeleted}, the past hides the rows that were deleted then. */
    void assertAsOfHidesDeletedRows(Records records) {
        for (Moment moment : moments) {
            assertThat(records.store(schema).asOf(moment.at()).count())
                    .as("the live rows of %s after %s", schema, moment.cause())
                    .isEqualTo(moment.rows().values().stream()
                            .filter(row -> row.get("deletedAt") == null)
                            .count());
        }
    }

    void assertEntriesLeadToTheStoredRows(Records records) {
        moments.get(moments.size() - 1).rows().forEach((key, row) -> {
            List<HistoryEntry> entries = records.store(schema).history(key);
            assertThat(entries).extracting(HistoryEntry::at).isSorted();
            assertThat(entries.get(0).operation()).isEqualTo(HistoryEntry.Operation.INSERT);
            assertThat(texts(entries.get(entries.size() - 1).record())).isEqualTo(row);
        });
    }

    private Map<Long, Map<String, String>> rows(RecordQuery query) {
        Map<Long, Map<String, String>> rows = new TreeMap<>();
        for (SchemaRecord row : (softDelete ? query.withDeleted() : query).all()) {
            assertThat(rows.put((Long) row.get("id"), texts(row)))
                    .as("a repeated key")
                    .isNull();
        }
        return rows;
    }

    /** As text, a value is the same after its type is widened. */
    private static Map<String, String> texts(SchemaRecord row) {
        Map<String, String> texts = new TreeMap<>();
        row.data().forEach((field, value) -> texts.put(field, text(value)));
        texts.remove("pin");
        return texts;
    }

    private static String text(Object value) {
        if (value instanceof BigDecimal number) {
            return number.stripTrailingZeros().toPlainString();
        } else if (value instanceof Map<?, ?> nested) {
            return new TreeMap<>(nested).toString();
        }
        return value == null ? null : value.toString();
    }
}
