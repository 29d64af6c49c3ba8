package dev.rubric.spring.internal.web;

/**
 * Tells a request's body from other JSON. Spring gives the server and its clients one mapper and passes it no hint, and
 * a {@code RequestBodyAdvice} sees neither functional endpoints nor the end of a read that fails. The stack shows all.
 */
public final class BodyReading {
    /** For {@code @RequestBody}, {@code @RequestPart} and {@code HttpEntity}. */
    private static final String PARAMETERS =
            "org.springframework.web.servlet.mvc.method.annotation.AbstractMessageConverterMethodArgumentResolver";

    /** For {@code ServerRequest.body}; its builder's request has a name that starts alike. */
    private static final String FUNCTIONS = "org.springframework.web.servlet.function.DefaultServerRequest";

    private BodyReading() {}

    public static boolean isUnderWay() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .anyMatch(name -> name.equals(PARAMETERS) || name.startsWith(FUNCTIONS)));
    }
}
