package dev.rubric.spring;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.jpa.MissingTenantException;
import jakarta.persistence.OptimisticLockException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/** Refused records and bodies, stale versions and missing tenants, unless the application has a handler for them. */
final class RecordProblems implements ProblemResolver.Source {
    private static final Log LOG = LogFactory.getLog(RecordProblems.class);
    private static final Set<String> CONFLICTS = Set.of(ErrorCodes.UNIQUE, ErrorCodes.STALE);

    /** Causes can form a ring. */
    private static final int MOST_CAUSES = 20;

    private final Schemas schemas;
    private final OwnHandlers ownHandlers;

    RecordProblems(Schemas schemas, OwnHandlers ownHandlers) {
        this.schemas = schemas;
        this.ownHandlers = ownHandlers;
    }

    @Override
    public @Nullable Problem problemOf(Exception failure, @Nullable HandlerMethod handler, Locale locale) {
        if (failure instanceof BodyRefused refused) {
            return refused.problem();
        }
        // A commit wraps what its flush threw.
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .takeWhile(cause -> !hasOwnStatus(cause))
                .map(cause -> problemOf(cause, locale))
                .filter(Objects::nonNull)
                .findFirst()
                .filter(problem -> !ownHandlers.cover(failure, handler))
                .orElse(null);
    }

    private static boolean hasOwnStatus(Throwable failure) {
        return failure instanceof ErrorResponse
                || AnnotatedElementUtils.hasAnnotation(failure.getClass(), ResponseStatus.class);
    }

    private @Nullable Problem problemOf(Throwable failure, Locale locale) {
        if (failure instanceof InvalidRecordException refusal) {
            boolean conflict = refusal.errors().stream().anyMatch(error -> CONFLICTS.contains(error.code()));
            return new Problem(
                    conflict ? HttpStatus.CONFLICT : HttpStatus.BAD_REQUEST,
                    refusal.errors().stream()
                            .map(error -> Problem.FieldProblem.of(error, locale))
                            .toList());
        } else if (failure instanceof OptimisticLockException || failure instanceof OptimisticLockingFailureException) {
            String message = String.valueOf(SchemaAccess.message(schemas, ErrorCodes.STALE, locale));
            return new Problem(
                    HttpStatus.CONFLICT, List.of(new Problem.FieldProblem("version", ErrorCodes.STALE, message)));
        } else if (failure instanceof MissingTenantException) {
            // Its own message is for the developer.
            LOG.debug("A request had no tenant", failure);
            String message = String.valueOf(SchemaAccess.message(schemas, "REQUEST.tenant", locale));
            return new Problem(
                    HttpStatus.FORBIDDEN, List.of(new Problem.FieldProblem("", ErrorCodes.REQUIRED, message)));
        }
        return null;
    }
}
