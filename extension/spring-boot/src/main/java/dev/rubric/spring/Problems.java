package dev.rubric.spring;

import dev.rubric.ValidationError;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;

/** RFC 9457 problems with {@code errors: [{field, code, message}]}. */
final class Problems {
    private Problems() {}

    /** A request body that was refused as a whole. */
    static final class BodyRefused extends ErrorResponseException {
        private static final long serialVersionUID = 1;

        private BodyRefused(HttpStatus status, ProblemDetail problem) {
            super(status, problem, null);
        }
    }

    static BodyRefused ofBody(HttpStatus status, String code, String message) {
        return new BodyRefused(status, of(status, List.of(entry("", code, message))));
    }

    static ProblemDetail of(HttpStatus status, List<Map<String, Object>> errors) {
        String detail = errors.size() == 1
                ? String.valueOf(errors.get(0).get("message"))
                : "The request has " + errors.size() + " errors";
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, detail);
        problem.setType(URI.create("about:blank"));
        problem.setProperty("errors", errors);
        return problem;
    }

    static Map<String, Object> entry(ValidationError error, Locale locale) {
        Map<String, Object> entry = entry(error.field(), error.code(), error.message(locale));
        if (error.row() != ValidationError.NO_ROW) {
            entry.put("row", error.row());
        }
        return entry;
    }

    static Map<String, Object> entry(String field, String code, String message) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("field", field);
        entry.put("code", code);
        entry.put("message", message);
        return entry;
    }

    /** The content type is fixed, so that a client which accepts only HTML is still told what is wrong. */
    static ResponseEntity<ProblemDetail> response(ProblemDetail problem) {
        return ResponseEntity.status(problem.getStatus())
                .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                .body(problem);
    }
}
