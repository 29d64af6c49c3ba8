package dev.rubric.examples.shop;

import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

class MissingCustomerException extends ResponseStatusException {
    private static final long serialVersionUID = 1;

    MissingCustomerException() {
        super(HttpStatus.NOT_FOUND, "There is no such customer");
    }
}
