package dev.rubric.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.MessageAccess;
import dev.rubric.jpa.validation.BeanValidation;
import dev.rubric.spring.internal.web.RequestProblem.FieldProblem;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.http.HttpStatus;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterErrors;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import tools.jackson.core.JacksonException;

/** The failures of ordinary {@code @Valid} beans and constrained parameters. That of a return value stays a 500. */
public record BeanProblems(Schemas schemas) implements ProblemResolver.Source {
    @Override
    public @Nullable RequestProblem problemOf(Exception failure, @Nullable HandlerMethod handler, Locale locale) {
        // Validators report in no fixed order.
        List<FieldProblem> errors = entries(failure, handler, locale)
                .sorted(Comparator.comparingInt(FieldProblem::row)
                        .thenComparing(FieldProblem::field)
                        .thenComparing(FieldProblem::code))
                .toList();
        return errors.isEmpty() ? null : new RequestProblem(HttpStatus.BAD_REQUEST, errors);
    }

    private Stream<FieldProblem> entries(Exception failure, @Nullable HandlerMethod handler, Locale locale) {
        if (failure instanceof BindException bean) {
            return bean.getAllErrors().stream().map(error -> entry(error, locale));
        } else if (failure instanceof HandlerMethodValidationException call && !call.isForReturnValue()) {
            return Stream.concat(
                    call.getParameterValidationResults().stream().flatMap(result -> entries(result, locale)),
                    call.getCrossParameterValidationResults().stream().map(error -> worded("", error)));
        } else if (failure instanceof ConstraintViolationException call
                && areOfArguments(call.getConstraintViolations(), handler)) {
            return BeanValidation.errors(call.getConstraintViolations()).stream()
                    .map(error -> FieldProblem.of(MessageAccess.worded(error, schemas), locale));
        } else if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
            return Stream.of(wrongType(mismatch.getName()));
        } else if (failure instanceof MissingServletRequestParameterException missing) {
            ValidationError error = MessageAccess.error(schemas, missing.getParameterName(), ErrorCodes.REQUIRED);
            return Stream.of(FieldProblem.of(error, locale));
        }
        return failure instanceof HttpMessageNotReadableException ? Stream.of(unreadable(failure)) : Stream.empty();
    }

    /** As from a {@code @Validated} controller. What a service or an entity refuses is not known to be the client's. */
    private static boolean areOfArguments(
            @Nullable Set<ConstraintViolation<?>> violations, @Nullable HandlerMethod handler) {
        return violations != null
                && handler != null
                && violations.stream()
                        .allMatch(violation -> violation.getExecutableParameters() != null
                                && handler.getBeanType().isInstance(violation.getRootBean()));
    }

    private Stream<FieldProblem> entries(ParameterValidationResult result, Locale locale) {
        if (result instanceof ParameterErrors bean) {
            int row = requireNonNullElse(result.getContainerIndex(), ValidationError.NO_ROW);
            return bean.getAllErrors().stream()
                    .map(error -> entry(error, locale).atRow(row));
        }
        String name = requireNonNullElse(result.getMethodParameter().getParameterName(), "");
        return result.getResolvableErrors().stream()
                .map(error -> entry(name, result.unwrap(error, ConstraintViolation.class), locale));
    }

    private FieldProblem entry(ObjectError error, Locale locale) {
        String field = error instanceof FieldError onField ? onField.getField() : "";
        if (error.contains(ConstraintViolation.class)) {
            return entry(field, error.unwrap(ConstraintViolation.class), locale);
        }
        return error instanceof FieldError onField && onField.isBindingFailure()
                ? wrongType(field)
                : worded(field, error);
    }

    private FieldProblem entry(String field, ConstraintViolation<?> violation, Locale locale) {
        ValidationError error = BeanValidation.errors(List.of(violation)).get(0);
        return new FieldProblem(
                field, error.code(), MessageAccess.worded(error, schemas).message(locale));
    }

    /** The parser's own message names Java classes, so only its place is passed on. */
    private static FieldProblem unreadable(Exception failure) {
        if (!(failure.getCause() instanceof JacksonException parse)
                || parse.getClass().getPackageName().startsWith(JacksonException.class.getPackageName())
                || parse.getPath().isEmpty()) {
            return new FieldProblem("", ErrorCodes.TYPE, "The request body is missing or malformed");
        }
        return wrongType(parse.getPath().stream()
                .map(step ->
                        step.getPropertyName() == null ? "[" + step.getIndex() + "]" : "." + step.getPropertyName())
                .collect(Collectors.joining())
                .replaceFirst("^\\.", ""));
    }

    private static FieldProblem wrongType(String field) {
        return new FieldProblem(field, ErrorCodes.TYPE, "The value of " + field + " has the wrong type");
    }

    private static FieldProblem worded(String field, MessageSourceResolvable error) {
        return new FieldProblem(
                field, ErrorCodes.CUSTOM, requireNonNullElse(error.getDefaultMessage(), "The value is not valid"));
    }
}
