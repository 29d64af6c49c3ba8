package dev.rubric.spring.internal.monitor;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/**
 * Runs one check at a time, on a thread of its own, and reuses its result. Reading the catalog may have to wait for a
 * table that a migration has locked, and a probe that waited too would take the node down.
 */
public final class CachedHealth implements HealthIndicator {
    private static final Health UNCHECKED = Health.unknown()
            .withDetail("note", "The first check is still running.")
            .build();

    private final Supplier<Health> check;
    private final HealthProperties settings;
    private final ClassLoader loader;
    private @Nullable Run latest;

    private record Run(long startedAt, CompletableFuture<Health> result, Health previous) {
        Duration age() {
            return Duration.ofNanos(System.nanoTime() - startedAt);
        }
    }

    public CachedHealth(Supplier<Health> check, HealthProperties settings, ClassLoader loader) {
        this.check = check;
        this.settings = settings;
        this.loader = loader;
    }

    @Override
    public Health health() {
        Run run = current();
        long patience = settings.timeout().minus(run.age()).toMillis();
        return patience <= 0
                ? run.result().getNow(run.previous())
                : run.result()
                        .copy()
                        .completeOnTimeout(run.previous(), patience, TimeUnit.MILLISECONDS)
                        .join();
    }

    private synchronized Run current() {
        if (latest == null || (latest.result().isDone() && latest.age().compareTo(settings.timeToLive()) >= 0)) {
            latest = new Run(
                    System.nanoTime(),
                    CompletableFuture.supplyAsync(check, this::start),
                    latest == null ? UNCHECKED : latest.result().join());
        }
        return latest;
    }

    /** It inherits no tenant or user from the request that happened to come first. */
    private void start(Runnable work) {
        Thread thread = new Thread(null, work, "rubric-health", 0, false);
        thread.setContextClassLoader(loader);
        thread.setDaemon(true);
        thread.start();
    }
}
