package dev.rubric.spring.internal.web;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.WriteRefusals;
import dev.rubric.jpa.MissingTenantException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/** Refused records and bodies, stale versions and missing tenants, unless the application has a handler for them. */
public final class RecordProblems implements ProblemResolver.Source {
    private static final Log LOG = LogFactory.getLog(RecordProblems.class);
    private static final Set<String> CONFLICTS = Set.of(ErrorCodes.UNIQUE, ErrorCodes.STALE);

    private final Schemas schemas;
    private final OwnHandlers ownHandlers;

    public RecordProblems(Schemas schemas, OwnHandlers ownHandlers) {
        this.schemas = schemas;
        this.ownHandlers = ownHandlers;
    }

    @Override
    public @Nullable RequestProblem problemOf(Exception failure, @Nullable HandlerMethod handler, Locale locale) {
        if (failure instanceof BodyRefused refused) {
            return refused.problem();
        }
        return FailureCauses.of(failure)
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

    private @Nullable RequestProblem problemOf(Throwable failure, Locale locale) {
        List<? extends ValidationError> errors = WriteRefusals.errorsOf(failure, schemas);
        if (!errors.isEmpty() || failure instanceof InvalidRecordException) {
            boolean conflict = errors.stream().anyMatch(error -> CONFLICTS.contains(error.code()));
            return new RequestProblem(
                    conflict ? HttpStatus.CONFLICT : HttpStatus.BAD_REQUEST,
                    errors.stream()
                            .map(error -> RequestProblem.FieldProblem.of(error, locale))
                            .toList());
        } else if (failure instanceof MissingTenantException) {
            // Its own message is for the developer. This runs once for each language that is tried.
            LOG.debug("A request had no tenant", failure);
            String message = String.valueOf(SchemaAccess.message(schemas, "REQUEST.tenant", locale));
            return new RequestProblem(
                    HttpStatus.FORBIDDEN, List.of(new RequestProblem.FieldProblem("", ErrorCodes.REQUIRED, message)));
        }
        return null;
    }
}
