package dev.rubric.spring;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.nio.charset.StandardCharsets;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.util.unit.DataSize;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;

/** A controller whose methods take one {@link Input} record each, called without a web application. */
record InputController(Schemas schemas, Object controller) {
    /** Single quotes stand for double ones. */
    static MockHttpServletRequest json(String body) {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/");
        request.setContentType("application/json");
        request.setContent(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        return request;
    }

    HandlerMethod handler(String method) throws NoSuchMethodException {
        return new HandlerMethod(controller, method, SchemaRecord.class);
    }

    /** The record that the method would be given. */
    SchemaRecord resolve(String method, MockHttpServletRequest request) throws NoSuchMethodException {
        return (SchemaRecord) new InputResolver(schemas, DataSize.ofKilobytes(1))
                .resolveArgument(handler(method).getMethodParameters()[0], null, new ServletWebRequest(request), null);
    }
}
