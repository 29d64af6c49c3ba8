package dev.rubric.spring.internal.monitor;

import dev.rubric.jpa.internal.observe.CallReport;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.ApplicationContext;

/** Counts the rows and the refusals of store calls. Their timer is made from the observation, by Spring Boot. */
final class StoreMeters implements StoreObservation.Meters {
    /** An application makes codes of its own, and could make a new one for each row. */
    private static final int MOST_CODES = 200;

    private final MeterRegistry registry;
    private final Set<String> codes = ConcurrentHashMap.newKeySet();

    private StoreMeters(MeterRegistry registry) {
        this.registry = registry;
    }

    static StoreObservation.Meters of(ApplicationContext context) {
        MeterRegistry registry = context.getBeanProvider(MeterRegistry.class).getIfUnique();
        return registry == null ? NONE : new StoreMeters(registry);
    }

    @Override
    public void count(String schema, String operation, CallReport report) {
        Tags tags = Tags.of(StoreObservation.SCHEMA, schema, StoreObservation.OPERATION, operation);
        report.rows()
                .ifPresent(rows -> DistributionSummary.builder(StoreObservation.NAME + ".rows")
                        .description("Rows that a store call read or wrote")
                        .tags(tags)
                        .register(registry)
                        .record((double) rows));
        report.refusals()
                .forEach((code, errors) -> Counter.builder(StoreObservation.NAME + ".refusals")
                        .description("Errors for which a store call refused a record")
                        .tags(tags.and("code", bounded(code)))
                        .register(registry)
                        .increment(errors.doubleValue()));
    }

    private String bounded(String code) {
        if (codes.size() < MOST_CODES) {
            codes.add(code);
        }
        return codes.contains(code) ? code : "OTHER";
    }
}
