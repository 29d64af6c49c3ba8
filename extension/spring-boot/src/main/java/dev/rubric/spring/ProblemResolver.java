package dev.rubric.spring;

import dev.rubric.Schemas;
import dev.rubric.internal.bridge.CanonicalValues;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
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
final class ProblemResolver implements HandlerExceptionResolver, Ordered {
    /** Tells which failures are the client's, and how to say so. */
    interface Source {
        @Nullable
        Problem problemOf(Exception failure, @Nullable HandlerMethod handler, Locale locale);
    }

    private final Schemas schemas;
    private final Source source;

    ProblemResolver(Schemas schemas, Source source) {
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
        Problem problem = source.problemOf(
                failure, handler instanceof HandlerMethod method ? method : null, RequestLanguage.of(request, schemas));
        if (problem == null || response.isCommitted()) {
            return null;
        }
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
