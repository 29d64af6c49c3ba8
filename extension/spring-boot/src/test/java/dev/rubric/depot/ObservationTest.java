package dev.rubric.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import io.micrometer.common.KeyValue;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ObservationTest {
    private static TestDatabase database;
    private static ConfigurableApplicationContext depot;

    private final Records records = depot.getBean(Records.class);
    private final RecordStore racks = records.store("Rack");
    private final RecordStore crates = records.store("Crate");
    private final Depot.Recorder recorder = depot.getBean(Depot.Recorder.class);
    private final MeterRegistry meters = depot.getBean(MeterRegistry.class);
    private final ObservationRegistry observations = depot.getBean(ObservationRegistry.class);

    static class Tuning {
        @Bean
        ObservationPredicate skipReloads() {
            return (name, context) -> !name.equals("rubric.store")
                    || !context.getLowCardinalityKeyValue("operation")
                            .getValue()
                            .equals("reload");
        }

        /** It needs a store while the registries are being made. */
        @Bean
        MeterBinder rackGauge(Records records) {
            long atStart = records.store("Rack").count();
            return registry -> Gauge.builder("racks", () -> atStart).register(registry);
        }
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        database = TestDatabase.create();
        database.execute(Migrations.sql(Schemas.parse(Depot.SCHEMAS)));
        depot = SpringApplication.run(new Class<?>[] {Depot.class, Tuning.class}, new String[] {
            "--spring.datasource.url=" + database.url(),
            "--rubric.schemas=file:" + Files.writeString(folder.resolve("depot.schema"), Depot.SCHEMAS),
            "--spring.jpa.properties.rubric.persist=deferred",
            "--management.endpoint.health.show-details=always",
            "--management.health.rubric.timeout=1m"
        });
    }

    @AfterAll
    static void stop() {
        depot.close();
        database.close();
    }

    @BeforeEach
    void reset() {
        database.execute("truncate racks, crates");
        recorder.failingAt = "";
        recorder.stopped.clear();
        meters.clear();
    }

    /** Each observation since the last look: its span's name, and its rows or its codes. */
    private List<String> seen() {
        List<String> seen = new ArrayList<>();
        for (Observation.Context context : recorder.stopped) {
            StringBuilder line = new StringBuilder(context.getContextualName());
            context.getHighCardinalityKeyValues().forEach(pair -> line.append(" " + pair.getValue()));
            seen.add(line.toString());
        }
        recorder.stopped.clear();
        return seen;
    }

    private double refusals(String operation, String code) {
        return meters.get("rubric.store.refusals")
                .tags("operation", operation, "code", code)
                .counter()
                .count();
    }

    private static List<Map<String, Object>> weighing(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Map.<String, Object>of("weight", i))
                .toList();
    }

    @Test
    void aWriteIsOneObservationWhateverItCallsInside() {
        SchemaRecord crate = crates.insert(Map.of("weight", 1));
        crates.save(crate.set("weight", 2));
        crates.increment(crate.get("id"), "weight", 1);
        crates.update(Map.of("id", -1, "weight", 1));
        crates.deleteByKey(crate.get("id"));
        crates.insert(weighing(3));
        crates.saveMany(weighing(2));
        crates.insert(weighing(9).stream(), BulkOptions.defaults().dryRun());
        crates.where("weight", 0).updateAll(Map.of("label", "light"));
        crates.increment("weight", 1);
        crates.deleteAll();
        assertThat(seen())
                .containsExactly(
                        "insert Crate 1",
                        "save Crate 1",
                        "increment Crate 1",
                        "update Crate 0",
                        "deleteByKey Crate 1",
                        "insertMany Crate 3",
                        "saveMany Crate 2",
                        "dryRun Crate",
                        "updateAll Crate 2",
                        "incrementAll Crate 5",
                        "deleteAll Crate 5");
        assertThat(meters.get("rubric.store")
                        .tags("schema", "Crate", "operation", "insertMany", "outcome", "success")
                        .timer()
                        .count())
                .isEqualTo(1);
        assertThat(meters.get("rubric.store.rows")
                        .tags("schema", "Crate", "operation", "insertMany")
                        .summary()
                        .totalAmount())
                .isEqualTo(3);
    }

    @Test
    void aQueryIsObservedWhenItRuns() {
        SchemaRecord rack = racks.insert(Map.of("name", "top"));
        crates.insert(weighing(3));
        crates.updateAll(Map.of("rackId", rack.get("id")));
        seen();
        assertThat(racks.where("name", "top").orderBy("name").schema().name()).isEqualTo("Rack");
        assertThat(racks.wasInserted(rack)).isTrue();
        assertThat(racks.reload(rack)).isPresent();
        assertThat(seen()).isEmpty();

        crates.orderBy("weight").limit(2).all();
        crates.first();
        crates.find(-1);
        crates.count();
        crates.sum("weight");
        crates.groupBy("weight").limit(2).count();
        records.find(rack);
        records.query("select c.weight from Crate c");
        assertThat(seen())
                .containsExactly(
                        "all Crate 2",
                        "first Crate 1",
                        "find Crate 0",
                        "count Crate",
                        "sum Crate",
                        "groupBy Crate 2",
                        "find Rack 1",
                        "query none 3");

        SchemaRecord whole = racks.includes(
                        "crates", all -> crates.limit(2).includes("rack", any -> racks.select("name")))
                .all()
                .get(0);
        assertThat(whole.many("crates")).hasSize(2);
        assertThat(seen()).containsExactly("all Rack 1");
        assertThat(rack.many("crates")).hasSameSizeAs(rack.many("crates"));
        assertThat(seen()).containsExactly("load Crate 3");
    }

    @Test
    void aStreamIsObservedUntilItsCursorCloses() {
        crates.insert(weighing(1500));
        seen();
        crates.stream().close();
        assertThat(seen()).isEmpty();
        try (Stream<SchemaRecord> all = crates.stream()) {
            all.forEach(
                    crate -> assertThat(observations.getCurrentObservation()).isNull());
        }
        try (Stream<SchemaRecord> all = crates.stream()) {
            assertThat(all.findFirst()).isPresent();
        }
        assertThat(crates.limit(5).stream().findFirst()).isPresent();
        assertThat(seen()).containsExactly("stream Crate 1500", "stream Crate 1000", "stream Crate 5");
    }

    @Test
    void theEntityManagersWritesOfRecordsAreObserved() {
        EntityManager em = depot.getBean(EntityManager.class);
        records.transaction(() -> {
            em.persist(crates.schema().record(Map.of("weight", 1)));
            em.persist(crates.schema().record(Map.of("weight", 2)));
            em.flush();
            SchemaRecord merged = em.merge(racks.schema().record(Map.of("name", "top")));
            em.remove(merged);
        });
        assertThatThrownBy(() ->
                        records.transaction(() -> em.persist(crates.schema().record(Map.of("weight", -1)))))
                .isInstanceOf(InvalidRecordException.class);
        assertThat(seen())
                .containsExactly(
                        "persist Crate 0",
                        "persist Crate 0",
                        "flush Crate 2",
                        "merge Rack 1",
                        "remove Rack 1",
                        "persist Crate MIN_VALUE");
    }

    @Test
    void aHooksOwnCallIsAChild() {
        crates.insert(Map.of("label", "ask"));
        assertThat(recorder.stopped
                        .get(0)
                        .getParentObservation()
                        .getContextView()
                        .getContextualName())
                .isEqualTo("insert Crate");
        assertThat(seen()).containsExactly("exists Rack", "insert Crate 1");
    }

    @Test
    void refusalsAreCountedByCode() {
        SchemaRecord crate = crates.insert(Map.of("weight", 1));
        crates.update(crate.set("weight", 2));
        seen();
        assertThatThrownBy(() -> crates.insert(Map.of("label", "x", "weight", -1)))
                .isInstanceOf(InvalidRecordException.class);
        assertThatThrownBy(() -> crates.update(crate.set("weight", 3))).isInstanceOf(OptimisticLockException.class);
        assertThatThrownBy(() -> crates.update(Map.of("weight", 3))).isInstanceOf(MutationException.class);
        List<BulkOptions.Reject> rejects = new ArrayList<>();
        crates.insert(
                Stream.of(-1, -2, 3).map(weight -> Map.of("weight", weight)),
                BulkOptions.defaults().rejectsTo(rejects::add));
        assertThat(rejects).hasSize(2);
        assertThat(seen())
                .containsExactly(
                        "insert Crate MIN_LENGTH,MIN_VALUE",
                        "update Crate STALE",
                        "update Crate DB-0016",
                        "insertMany Crate MIN_VALUE 1");
        assertThat(refusals("insert", "MIN_LENGTH")).isEqualTo(1);
        assertThat(refusals("update", "STALE")).isEqualTo(1);
        assertThat(refusals("insertMany", "MIN_VALUE")).isEqualTo(2);
        assertThat(meters.get("rubric.store")
                        .tags("outcome", "refused", "exception", "InvalidRecordException")
                        .timer()
                        .count())
                .isEqualTo(1);
    }

    @Test
    @Order(Integer.MAX_VALUE) // It uses up the context's codes.
    void anApplicationsOwnCodesCannotFloodTheRegistry() {
        for (int i = 0; i < 250; i++) {
            Map<String, String> crate = Map.of("label", "CODE" + i);
            assertThatThrownBy(() -> crates.insert(crate)).isInstanceOf(InvalidRecordException.class);
        }
        assertThat(refusals("insert", "CODE0")).isEqualTo(1);
        assertThat(refusals("insert", "OTHER")).isGreaterThanOrEqualTo(50);
    }

    @Test
    void noValueReachesAnObservationOrAMeter() {
        racks.insert(Map.of("name", "s3cret"));
        assertThatThrownBy(() -> racks.insert(Map.of("name", "s3cret"))).isInstanceOf(InvalidRecordException.class);
        assertThatThrownBy(() -> racks.updateAll(Map.of("s3cret", 1))).hasMessageContaining("s3cret");
        assertThatThrownBy(() -> crates.insert(Map.of("label", "throw s3cret"))).hasMessageContaining("s3cret");
        assertThatThrownBy(() -> records.query("select cast(s.name as integer) from Rack s"))
                .hasStackTraceContaining("s3cret");

        StringWriter told = new StringWriter();
        for (Observation.Context context : recorder.stopped) {
            told.append(context.toString());
            if (context.getError() != null) {
                context.getError().printStackTrace(new PrintWriter(told));
            }
        }
        meters.getMeters().forEach(meter -> told.append(meter.getId().toString()));
        assertThat(told.toString())
                .contains("InvalidRecordException [UNIQUE]", "SQL state 22P02", "Depot.java")
                .doesNotContain("s3cret");
        assertThat(recorder.stopped.get(3).getLowCardinalityKeyValues())
                .containsExactlyInAnyOrder(
                        KeyValue.of("schema", "Crate"),
                        KeyValue.of("operation", "insert"),
                        KeyValue.of("outcome", "error"),
                        KeyValue.of("exception", "IllegalStateException"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"start", "open", "close", "error", "stop"})
    void aFailingHandlerChangesNoOutcome(String step) {
        recorder.failingAt = step;
        records.transaction(() -> racks.insert(Map.of("name", "top")));
        assertThatThrownBy(() -> racks.insert(Map.of("name", "top"))).isInstanceOf(InvalidRecordException.class);
        assertThat(racks.count()).isEqualTo(1);
        assertThat(observations.getCurrentObservation()).isNull();
    }

    @Test
    void theHealthEndpointHasRubricsIndicator() throws IOException, InterruptedException {
        URI health = URI.create("http://127.0.0.1:" + depot.getEnvironment().getProperty("local.server.port")
                + "/actuator/health/rubric");
        assertThat(HttpClient.newHttpClient()
                        .send(HttpRequest.newBuilder(health).build(), HttpResponse.BodyHandlers.ofString())
                        .body())
                .contains("\"status\":\"UP\"", "\"pending\":[]", "\"drift\":[]");
    }
}
