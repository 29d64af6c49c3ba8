package dev.rubric.spring.internal.web;

import dev.rubric.ValidationError;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.http.HttpStatus;

/** An RFC 9457 problem with {@code errors: [{field, code, message}]}. */
record RequestProblem(HttpStatus status, List<FieldProblem> errors) {
    record FieldProblem(int row, String field, String code, String message) {
        FieldProblem(String field, String code, String message) {
            this(ValidationError.NO_ROW, field, code, message);
        }

        static FieldProblem of(ValidationError error, Locale locale) {
            return new FieldProblem(error.row(), error.field(), error.code(), error.message(locale));
        }

        FieldProblem atRow(int index) {
            return new FieldProblem(index, field, code, message);
        }

        private Map<String, Object> body() {
            Map<String, Object> body = new LinkedHashMap<>();
            body.put("field", field);
            body.put("code", code);
            body.put("message", message);
            if (row != ValidationError.NO_ROW) {
                body.put("row", row);
            }
            return body;
        }
    }

    Map<String, Object> body(String instance) {
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("type", "about:blank");
        body.put("title", status.getReasonPhrase());
        body.put("status", status.value());
        body.put("detail", errors.size() == 1 ? errors.get(0).message : "The request has " + errors.size() + " errors");
        body.put("instance", instance);
        body.put("errors", errors.stream().map(FieldProblem::body).toList());
        return body;
    }
}
