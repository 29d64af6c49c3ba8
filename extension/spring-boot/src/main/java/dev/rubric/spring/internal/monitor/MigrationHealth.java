package dev.rubric.spring.internal.monitor;

import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.liquibase.Plan;
import dev.rubric.spring.internal.migration.DriftCause;
import dev.rubric.spring.internal.migration.DriftCheck;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.health.contributor.Health;

/** The drift check's findings as a health. It is down only where the check would stop a start. */
public record MigrationHealth(DriftCheck check) implements Supplier<Health> {
    private static final Log LOG = LogFactory.getLog(MigrationHealth.class);

    @Override
    public Health get() {
        Health.Builder health;
        try {
            Optional<String> skipped = check.reasonToSkip();
            health = skipped.isPresent()
                    ? Health.up().withDetail("note", "Nothing is checked, because " + skipped.get() + ".")
                    : findings();
        } catch (Throwable failure) {
            LOG.warn("The health indicator could not compare the database with the schemas", failure);
            health = Health.unknown().withDetail("error", withoutMessage(failure));
        }
        return health.withDetail(
                        "checkedAt",
                        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString())
                .build();
    }

    private Health.Builder findings() throws SQLException {
        // In this order, a migration that caused the drift is either still running or in the history.
        Plan drift = check.drift();
        boolean migrating = !drift.isEmpty() && check.isMigrating();
        DriftCause cause = check.cause();
        Health.Builder health = Health.up()
                .withDetail("pending", cause.pending())
                .withDetail("edited", cause.edited())
                .withDetail("newer", cause.newer())
                .withDetail(
                        "drift",
                        drift.steps().stream()
                                .map(step -> step.table() + ": " + step.description())
                                .toList());
        if (drift.isEmpty()) {
            return health;
        } else if (!cause.newer().isEmpty()) {
            // Even with files pending: a repeatable one that the newer version changed is, and a start would run it.
            return health.withDetail("note", "The database is ahead of this application.");
        } else if (migrating) {
            return health.withDetail("note", "A migration is running.");
        }
        return (check.onlyWarns() ? health : health.down()).withDetail("note", cause.fix());
    }

    /** A driver's message may quote its URL, and so a password. */
    private static String withoutMessage(Throwable failure) {
        return failure.getClass().getName()
                + FailureCauses.of(failure)
                        .flatMap(cause -> cause instanceof SQLException sql
                                ? Stream.ofNullable(sql.getSQLState())
                                : Stream.empty())
                        .findFirst()
                        .map(state -> ", SQL state " + state)
                        .orElse("");
    }
}
