package dev.rubric.spring.internal.web;

import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A request body that was refused as a whole. It keeps its status where problems are turned off. */
final class BodyRefused extends ResponseStatusException {
    private static final long serialVersionUID = 1;

    private final HttpStatus status;
    private final String code;

    BodyRefused(HttpStatus status, String code, String message) {
        super(status, message);
        this.status = status;
        this.code = code;
    }

    RequestProblem problem() {
        return new RequestProblem(
                status, List.of(new RequestProblem.FieldProblem("", code, String.valueOf(getReason()))));
    }
}
