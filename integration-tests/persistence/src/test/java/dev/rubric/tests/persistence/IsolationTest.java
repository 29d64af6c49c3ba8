package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rubric.InvalidRecordException;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.tests.persistence.IsolationCall.Row;
import dev.rubric.tests.persistence.IsolationUnit.Outcome;
import dev.rubric.tests.persistence.IsolationUnit.Step;
import dev.rubric.tests.persistence.IsolationUnit.Way;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * Two tenants take random steps on every path, with the same emails and with each other's keys. Each must see what it
 * sees when it takes its steps alone, and what it would see in a shop that has no tenants.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class IsolationTest {
    /** Set {@code -Drubric.isolation=100} for a longer search. */
    private static final int SEEDS = Integer.getInteger("rubric.isolation", 1);

    private static final List<Class<?>> REFUSALS = List.of(
            InvalidRecordException.class,
            OptimisticLockException.class,
            EntityNotFoundException.class,
            ConstraintViolationException.class);

    private final IsolationUnit cached = IsolationUnit.cached();
    private final List<String> faults = new ArrayList<>();

    @AfterAll
    void close() {
        cached.close();
    }

    @Test
    void eachTenantSeesWhatItSeesAlone() {
        try (IsolationUnit plain = IsolationUnit.plain();
                IsolationUnit secured = IsolationUnit.underRowSecurity()) {
            for (int seed = 0; seed < SEEDS; seed++) {
                Map<Step, Outcome> together = together(seed);
                replay("Seed " + seed + ", 7 alone", together, cached, List.of(7L));
                replay("Seed " + seed + ", 8 alone", together, cached, List.of(8L));
                replay("Seed " + seed + ", with no tenants", together, plain, List.of(7L));
                replay("Seed " + seed + ", under row security", together, secured, List.of(7L, 8L));
            }
        }
        assertThat(faults).isEmpty();
    }

    /** Each operation is taken by one tenant and then by the other, which finds the caches as the first left them. */
    private Map<Step, Outcome> together(int seed) {
        Random random = new Random(seed);
        List<IsolationOperation> operations = new ArrayList<>(IsolationOperation.all());
        Collections.shuffle(operations, random);
        Map<Step, Outcome> outcomes = new LinkedHashMap<>();
        cached.reset("7, 8");
        for (IsolationOperation operation : operations) {
            String schema =
                    operation.schemas().get(random.nextInt(operation.schemas().size()));
            long arguments = random.nextLong();
            for (long tenant : random.nextBoolean() ? List.of(7L, 8L) : List.of(8L, 7L)) {
                Way way = List.of(Way.values()).get(random.nextInt(Way.values().length));
                Step step = new Step(outcomes.size(), tenant, operation, schema, way, arguments, cached.rows());
                List<Row> theirs = cached.rowsOf(IsolationCall.other(tenant));
                Outcome outcome = cached.take(step, way);
                outcomes.put(step, outcome);
                if (!theirs.equals(cached.rowsOf(IsolationCall.other(tenant)))) {
                    faults.add("Seed %d, %s changed the other tenant's rows".formatted(seed, step));
                }
                if (outcome.failure() != null && !isAny(outcome.failure(), REFUSALS)) {
                    faults.add("Seed %d, %s failed: %s".formatted(seed, step, messages(outcome)));
                }
            }
        }
        assertThat(outcomes.values().stream().filter(outcome -> outcome.failure() != null))
                .as("refused steps, beside the faults %s", faults)
                .hasSizeBetween(5, outcomes.size() / 2);
        return outcomes;
    }

    /** A tenant that is alone is always named by the resolver, so the other ways are compared with that one too. */
    private void replay(String run, Map<Step, Outcome> together, IsolationUnit unit, List<Long> tenants) {
        unit.reset(tenants.toString().replaceAll("[\\[\\]]", ""));
        for (Step step : together.keySet()) {
            if (!tenants.contains(step.tenant())) {
                continue;
            }
            Outcome expected = together.get(step);
            Outcome outcome = unit.take(step, tenants.size() == 1 ? Way.RESOLVER : step.way());
            boolean sameWords = !unit.equals(cached) || messages(outcome).equals(messages(expected));
            if (!outcome.seen().equals(expected.seen()) || !sameWords) {
                faults.add("%s, %s%n  together: %s %s%n  here:     %s %s%n"
                        .formatted(
                                run,
                                step,
                                only(expected, outcome),
                                messages(expected),
                                only(outcome, expected),
                                messages(outcome)));
                if (!stored(outcome).equals(stored(expected))) {
                    return;
                }
            }
        }
    }

    private static List<String> stored(Outcome outcome) {
        return outcome.seen().stream()
                .filter(line -> line.matches("[A-Z][a-z]+\\(.*"))
                .toList();
    }

    private static List<String> only(Outcome one, Outcome other) {
        return IntStream.range(0, one.seen().size())
                .filter(i -> !other.seen().contains(one.seen().get(i)))
                .mapToObj(i -> i + ": " + one.seen().get(i))
                .toList();
    }

    private static String messages(Outcome outcome) {
        return outcome.failure() == null ? "" : IsolationText.messages(outcome.failure());
    }

    private static boolean isAny(Throwable failure, List<Class<?>> types) {
        return IsolationText.causes(failure).stream()
                .anyMatch(cause -> types.stream().anyMatch(type -> type.isInstance(cause)));
    }

    @Test
    void withNoTenantEveryPathThrows() {
        cached.reset("7, 8");
        List<Row> before = cached.rows();
        List<String> lenient = new ArrayList<>();
        for (IsolationOperation operation : IsolationOperation.all()) {
            Stream.of(
                            operation.schemas().get(0),
                            operation.schemas().get(operation.schemas().size() / 2))
                    .distinct()
                    .forEach(schema -> {
                        Step step = new Step(0, 7, operation, schema, Way.RESOLVER, 1, before);
                        Throwable failure = catchThrowable(() -> cached.takeWithNoTenant(step));
                        if (failure == null || !isAny(failure, List.of(MissingTenantException.class))) {
                            lenient.add(operation.name() + ", " + schema + ": " + failure);
                        }
                    });
        }
        assertThat(lenient).isEmpty();
        assertThat(cached.rows()).isEqualTo(before);
    }
}
