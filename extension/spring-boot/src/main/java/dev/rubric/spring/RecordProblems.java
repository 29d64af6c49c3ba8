package dev.rubric.spring;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import jakarta.persistence.OptimisticLockException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import org.springframework.core.annotation.Order;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/** Answers refused records and stale versions. It precedes catch-all handlers, and follows any advice of a lower order. */
@ControllerAdvice
@Order(-1)
final class RecordProblems {
    private static final String STALE = "STALE";

    private final Schemas schemas;

    RecordProblems(Schemas schemas) {
        this.schemas = schemas;
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> refused(InvalidRecordException refusal, HttpServletRequest request) {
        Locale locale = Language.of(request, schemas);
        boolean clash = refusal.errors().stream().anyMatch(error -> error.code().equals(ErrorCodes.UNIQUE));
        return Problems.response(Problems.of(
                clash ? HttpStatus.CONFLICT : HttpStatus.BAD_REQUEST,
                refusal.errors().stream()
                        .map(error -> Problems.entry(error, locale))
                        .toList()));
    }

    @ExceptionHandler({OptimisticLockException.class, OptimisticLockingFailureException.class})
    ResponseEntity<ProblemDetail> stale(HttpServletRequest request) {
        String translated = CompiledSchemas.of(schemas).messages().find(Language.of(request, schemas), STALE);
        String message = requireNonNullElse(translated, "The record has changed since you read it; read it again");
        return Problems.response(Problems.of(HttpStatus.CONFLICT, List.of(Problems.entry("version", STALE, message))));
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> unreadable(Problems.BodyRefused refusal) {
        return Problems.response(refusal.getBody());
    }
}
