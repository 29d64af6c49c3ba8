package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.HistoryEntry.Operation;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

/** What history must not show, before and after a migration: erased values, hidden ones, and another tenant's. */
class PrivateHistoryTest extends InProject {
    private static final String ORDERS = """
            @schema Order {
                id: int, org: int, lines: hasMany(Line, owned)
                state: enum(%s)(required, sqlType: "order_state")
                @tenant(org, rowSecurity), @softDelete, @authors, @history
            }
            @schema Line {
                id: int, org: int, order: belongsTo(Order, required)
                %s
                @tenant(org, rowSecurity), @softDelete, @authors, @history
            }""";

    /** The entries of every history table that hold this text in any column. */
    private List<String> entriesWith(String text) {
        List<String> entries = new ArrayList<>();
        for (List<Object> table :
                project.database.rows("SELECT tablename FROM pg_tables WHERE tablename ~ '_history'")) {
            entries.addAll(project.rows("SELECT * FROM " + table.get(0)));
        }
        assertThat(entries).isNotEmpty();
        return entries.stream().filter(entry -> entry.contains(text)).toList();
    }

    private Instant now() {
        return ((Timestamp) project.database.value("SELECT clock_timestamp()")).toInstant();
    }

    @Test
    void erasedAndHiddenValuesAreNowhereInTheHistoryTables() {
        String before = """
                @schema Person {
                    id: int, name: string, phone: string, note: string, token: string, tags: list(string, sqlType: "text[]")
                    pin: string | {hidden: true}
                    @history
                }""";
        String after = """
                @schema Person {
                    id: int, fullName: string(was: "name"), phone: int, tags: list(string, sqlType: "text[]")
                    secret: string(was: "pin") | {hidden: true}
                    token: string | {hidden: true}
                    @history
                }""";
        project.deploy(before).sql("""
                INSERT INTO persons (id, name, phone, note, token, tags, pin) VALUES
                    (1, 'erased name', 'erased phone', 'erased note', 'later hidden', '{erased tag}', 'always hidden'),
                    (2, 'erased too', NULL, NULL, NULL, NULL, 'always hidden'),
                    (3, 'kept name', 'kept phone', 'kept note', NULL, NULL, NULL);
                UPDATE persons SET phone = '7', pin = 'always hidden still';
                DELETE FROM persons WHERE id = 2""");
        assertThat(entriesWith("always hidden")).isEmpty();

        project.deploy(after).using(after, records -> {
            RecordStore persons = records.as("ada").store("Person");
            persons.update(Map.of("id", 1, "fullName", "gone", "tags", List.of(), "secret", "always hidden again"));
            assertThat(entriesWith("erased")).isNotEmpty();
            persons.erase(1, "fullName", "phone", "tags", "note");
            // A field that becomes hidden keeps its earlier values, as a dropped one does, until they are erased.
            persons.erase(1, "token");
            persons.erase(2, "fullName");
            assertThat(persons.history(2))
                    .extracting(HistoryEntry::operation)
                    .containsExactly(Operation.INSERT, Operation.UPDATE, Operation.DELETE, Operation.ERASE);
            assertThat(persons.asOf(now()).find(2)).isEmpty();
        });

        assertThat(entriesWith("erased")).isEmpty();
        assertThat(entriesWith("hidden")).isEmpty();
        assertThat(entriesWith("kept phone")).singleElement().asString().contains("kept name", "kept note");
    }

    @Test
    void aTenantsGraphKeepsItsHistoryUnderRowSecurityAndThroughAMigration() {
        String before = ORDERS.formatted("\"open\", \"done\"", "tags: list(string, sqlType: \"text[]\")");
        String after = ORDERS.formatted(
                "\"open\", \"held\", \"closed\"(was: \"done\")",
                "labels: list(string, sqlType: \"text[]\", was: \"tags\"), count: int(required, default: 1)");
        project.database.createOrdinaryRole();
        project.sql("GRANT CREATE ON SCHEMA public TO " + project.database.ordinaryRole());
        List<Instant> times = new ArrayList<>();

        deployAsOrdinaryRole(before, records -> {
            RecordStore orders = records.forTenant(1).as("ada").store("Order");
            orders.insert(Map.of("id", 1, "state", "open", "lines", List.of(tagged("a", "b,c"), tagged("d"))));
            records.as("eve")
                    .forTenant(2)
                    .store("Order")
                    .insert(Map.of("id", 1, "state", "done", "lines", List.of(tagged("theirs"))));
            times.add(now());
            records.forTenant(1)
                    .as("bob")
                    .store("Order")
                    .update(Map.of("id", 1, "state", "done", "lines", List.of(Map.of("id", 1, "tags", List.of("e")))));
            times.add(now());
            orders.deleteByKey(1);
            times.add(now());
        });

        deployAsOrdinaryRole(after, records -> {
            Records first = records.forTenant(1).as("cy");
            RecordStore orders = first.store("Order");
            orders.restore(Map.of("id", 1));
            orders.updateAll(Map.of("state", "held"));

            assertThat(orders.history(1))
                    .extracting(
                            HistoryEntry::operation,
                            HistoryEntry::actor,
                            entry -> entry.record().get("state"),
                            entry -> entry.record().get("updatedBy"))
                    .containsExactly(
                            tuple(Operation.INSERT, "ada", "open", "ada"),
                            tuple(Operation.UPDATE, "bob", "closed", "bob"),
                            tuple(Operation.DELETE, "ada", "closed", "ada"),
                            tuple(Operation.RESTORE, "cy", "closed", "cy"),
                            tuple(Operation.UPDATE, "cy", "held", "cy"));
            assertThat(labels(orders, times.get(0))).containsExactly(List.of("a", "b,c"), List.of("d"));
            assertThat(labels(orders, times.get(1))).containsExactly(List.of("e"));
            assertThat(orders.asOf(times.get(1)).where("state", "closed").count())
                    .isEqualTo(1);
            assertThat(orders.asOf(times.get(2)).all()).isEmpty();
            assertThat(labels(orders, now())).containsExactly(List.of("e"));
            assertThat(first.store("Line").history(3)).isEmpty();

            Records second = records.forTenant(2);
            first.store("Line").erase(1, "labels");
            first.store("Line").erase(3, "labels");
            orders.deleteHistoryBefore(now());
            assertThat(entriesWith("b,c")).isEmpty();
            assertThat(labels(second.store("Order"), times.get(0))).containsExactly(List.of("theirs"));
            assertThat(second.store("Line").asOf(now()).all())
                    .extracting(line -> line.get("count"), line -> line.get("createdBy"))
                    .containsExactly(tuple(1L, "eve"));
            assertThat(second.store("Order").history(1))
                    .extracting(HistoryEntry::actor)
                    .containsExactly("eve");
        });

        assertThat(project.database.rows("SELECT DISTINCT org FROM lines_history"))
                .hasSize(2);
        assertThat(project.rows("SELECT relname FROM pg_class WHERE relrowsecurity AND relforcerowsecurity ORDER BY 1"))
                .containsExactly("(lines)", "(lines_history)", "(orders)", "(orders_history)");
    }

    private static Map<String, Object> tagged(String... tags) {
        return Map.of("tags", List.of(tags));
    }

    private static List<Object> labels(RecordStore orders, Instant at) {
        SchemaRecord order = orders.asOf(at).includes("lines").find(1).orElseThrow();
        return order.many("lines").stream()
                .<Object>map(line -> line.get("labels"))
                .toList();
    }

    /** The role owns the tables, and the forced policies bind it. */
    private void deployAsOrdinaryRole(String text, Consumer<Records> work) {
        PGSimpleDataSource role = new PGSimpleDataSource();
        role.setUrl(project.database.url());
        role.setOptions("-c role=" + project.database.ordinaryRole());
        Schemas schemas = Schemas.parse(text);
        project.make(text);
        project.migrations.migrate(role);
        assertThat(project.migrations.plan(schemas, role).steps()).isEmpty();
        try (EntityManagerFactory factory = new PersistenceConfiguration("test")
                .property("jakarta.persistence.nonJtaDataSource", role)
                .property(Records.SCHEMAS, schemas)
                .createEntityManagerFactory()) {
            work.accept(Records.of(factory));
        }
    }
}
