package dev.rubric.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schemas;
import dev.rubric.internal.bridge.CanonicalValues;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Answers failures as problems. It is no controller advice, because that could only come before all of the
 * application's handlers or after its catch-all.
 */
public final class ProblemResolver implements HandlerExceptionResolver, Ordered {
    /** Tells which failures are the client's, and how to say so. */
    public interface Source {
        @Nullable
        RequestProblem problemOf(Exception failure, @Nullable HandlerMethod handler, Locale locale);
    }

    private final Schemas schemas;
    private final Source source;

    public ProblemResolver(Schemas schemas, Source source) {
        this.schemas = schemas;
        this.source = source;
    }

    /** Just before Spring MVC's own resolvers. */
    @Override
    public int getOrder() {
        return -1;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        HandlerMethod method = handler instanceof HandlerMethod known ? known : null;
        // The request's language is not asked for until the failure is known to be ours.
        if (response.isCommitted() || source.problemOf(failure, method, Locale.ROOT) == null) {
            return null;
        }
        Function<Locale, RequestProblem> worded = locale -> requireNonNull(source.problemOf(failure, method, locale));
        RequestProblem problem = worded.apply(RequestLanguage.of(request, schemas, worded));
        response.setStatus(problem.status().value());
        // Whatever the client accepts, so that one which asks for HTML is still told what is wrong.
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        try {
            response.getOutputStream()
                    .write(CanonicalValues.json(problem.body(request.getRequestURI()))
                            .getBytes(StandardCharsets.UTF_8));
        } catch (IOException clientGone) {
            return null;
        }
        return new ModelAndView();
    }
}
