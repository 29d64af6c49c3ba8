package dev.rubric.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.rubric.ErrorCodes;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.SchemaAccess;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.HttpHeaders;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;
import org.springframework.web.servlet.support.RequestContextUtils;

/** The language in which to answer a request. */
public final class RequestLanguage {
    private static final int MOST_TRIED = 10;

    private RequestLanguage() {}

    /**
     * The application's choice if it makes one; else the client's first that has messages; else the schemas' own.
     *
     * @param wording the texts that are to be shown. A {@code MessageSource} cannot list its languages, so it is taken
     *     to have one in which they differ from the default
     */
    public static Locale of(HttpServletRequest request, Schemas schemas, Function<Locale, ?> wording) {
        Locale own = SchemaAccess.locale(schemas);
        Locale resolved = LocaleContextHolder.getLocale();
        if (!(RequestContextUtils.getLocaleResolver(request) instanceof AcceptHeaderLocaleResolver)
                || !resolved.equals(request.getLocale())) {
            return resolved;
        } else if (request.getHeader(HttpHeaders.ACCEPT_LANGUAGE) == null) {
            // The servlet container would answer with the JVM's locale.
            return own;
        }
        return Collections.list(request.getLocales()).stream()
                .limit(MOST_TRIED)
                .filter(wanted -> wanted.getLanguage().equals("en")
                        || wanted.getLanguage().equals(own.getLanguage())
                        || hasBundle(wanted)
                        || differs(locale -> usualMessages(schemas, locale), wanted)
                        || differs(wording, wanted))
                .findFirst()
                .orElse(own);
    }

    private static boolean differs(Function<Locale, ?> wording, Locale wanted) {
        return !Objects.equals(wording.apply(wanted), wording.apply(Locale.ROOT));
    }

    private static List<String> usualMessages(Schemas schemas, Locale locale) {
        return Stream.of(ErrorCodes.REQUIRED, ErrorCodes.UNIQUE, ErrorCodes.STALE)
                .map(code -> String.valueOf(SchemaAccess.message(schemas, code, locale)))
                .toList();
    }

    private static boolean hasBundle(Locale locale) {
        ClassLoader application = requireNonNull(ClassUtils.getDefaultClassLoader());
        return Stream.of(locale.getLanguage(), locale.getLanguage() + "_" + locale.getCountry())
                .anyMatch(suffix -> application.getResource("RubricMessages_" + suffix + ".properties") != null);
    }
}
