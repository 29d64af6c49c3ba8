package dev.rubric.spring.internal.startup;

import dev.rubric.DeclarationException;
import dev.rubric.liquibase.MigrationException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Reports Rubric's start-up failures as Boot's description and action, in place of a stack trace. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class StartupFailureAnalyzer implements FailureAnalyzer {
    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof StartupFailure refusal) {
                return new FailureAnalysis(refusal.description(), refusal.action(), cause);
            } else if (cause instanceof DeclarationException) {
                return new FailureAnalysis(
                        cause.getMessage(),
                        "Fix the schemas. `rubric check` validates them without starting the application.",
                        cause);
            } else if (cause instanceof MigrationException) {
                return new FailureAnalysis(
                        cause.getMessage(),
                        "Fix that and start again. `rubric status` shows which migrations have run.",
                        cause);
            }
        }
        return null;
    }
}
