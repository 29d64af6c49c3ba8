package dev.rubric.spring.internal.monitor;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the health indicator.
 *
 * @param enabled Whether to report pending migrations and schema drift.
 * @param timeToLive How long the result of a check is reused.
 * @param timeout How long a request waits for a check, before it is answered with the previous result.
 */
@ConfigurationProperties("management.health.rubric")
public record HealthProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("1m") Duration timeToLive,
        @DefaultValue("500ms") Duration timeout) {}
