package dev.rubric.spring;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.model.Names;
import dev.rubric.jpa.validation.BeanValidation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.ConstraintViolation;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

/** Answers the failures of ordinary {@code @Valid} beans and constrained parameters as those of records are answered. */
@ControllerAdvice
@Order(-1)
final class BeanProblems {
    private final Schemas schemas;

    BeanProblems(Schemas schemas) {
        this.schemas = schemas;
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> invalidBean(BindException failure, HttpServletRequest request) {
        Locale locale = Language.of(request, schemas);
        return badRequest(failure.getAllErrors().stream().map(error -> entry(error, locale)));
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> invalidParameters(
            HandlerMethodValidationException failure, HttpServletRequest request) {
        if (failure.isForReturnValue()) {
            // The server's own fault, which the default handling reports as a 500.
            throw failure;
        }
        Locale locale = Language.of(request, schemas);
        return badRequest(Stream.concat(
                failure.getParameterValidationResults().stream().flatMap(result -> entries(result, locale)),
                failure.getCrossParameterValidationResults().stream().map(error -> worded("", error))));
    }

    /** The parser's own message names Java classes, so it is not passed on. */
    @ExceptionHandler(HttpMessageNotReadableException.class)
    ResponseEntity<ProblemDetail> unreadable() {
        return badRequest(Stream.of(Problems.entry(
                "", ErrorCodes.TYPE, "The request body is malformed, or has a value of the wrong type")));
    }

    private static Stream<Map<String, Object>> entries(ParameterValidationResult result, Locale locale) {
        if (result instanceof ParameterErrors bean) {
            Integer row = result.getContainerIndex();
            return bean.getAllErrors().stream().map(error -> {
                Map<String, Object> entry = entry(error, locale);
                entry.computeIfAbsent("row", absent -> row);
                return entry;
            });
        }
        String name = requireNonNullElse(result.getMethodParameter().getParameterName(), "");
        return result.getResolvableErrors().stream()
                .map(error -> entry(name, result.unwrap(error, ConstraintViolation.class), locale));
    }

    private static Map<String, Object> entry(ObjectError error, Locale locale) {
        String field = error instanceof FieldError onField ? onField.getField() : "";
        if (error.contains(ConstraintViolation.class)) {
            return entry(field, error.unwrap(ConstraintViolation.class), locale);
        } else if (error instanceof FieldError onField && onField.isBindingFailure()) {
            return Problems.entry(field, ErrorCodes.TYPE, Names.titleCase(field) + " has the wrong type");
        }
        return worded(field, error);
    }

    private static Map<String, Object> entry(String field, ConstraintViolation<?> violation, Locale locale) {
        ValidationError error = BeanValidation.errors(List.of(violation)).get(0);
        return Problems.entry(field, error.code(), error.message(locale));
    }

    private static Map<String, Object> worded(String field, MessageSourceResolvable error) {
        return Problems.entry(
                field, ErrorCodes.CUSTOM, requireNonNullElse(error.getDefaultMessage(), "The value is not valid"));
    }

    /** Validators report in no fixed order. */
    private static ResponseEntity<ProblemDetail> badRequest(Stream<Map<String, Object>> errors) {
        return Problems.response(Problems.of(
                HttpStatus.BAD_REQUEST,
                errors.sorted(Comparator.comparing(Object::toString)).toList()));
    }
}
