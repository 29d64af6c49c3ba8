package dev.rubric.spring.internal.web;

import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.validation.BindingResult;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;

/** Gives each {@link Form} of a model its {@link BindingResult}. Spring's own would say that it has no errors. */
public final class FormBindings implements HandlerInterceptor {
    private final Schemas schemas;

    public FormBindings(Schemas schemas) {
        this.schemas = schemas;
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView page) {
        if (page == null) {
            return;
        }
        Map<String, BindingResult> results = new LinkedHashMap<>();
        page.getModelMap().forEach((name, value) -> {
            if (value instanceof Form form) {
                Locale language = RequestLanguage.of(request, schemas, locale -> messages(form, locale));
                results.put(BindingResult.MODEL_KEY_PREFIX + name, new FormResult(name, form, language));
            }
        });
        page.addAllObjects(results);
    }

    private static List<String> messages(Form form, Locale locale) {
        return form.record().errorList().stream()
                .map(error -> error.message(locale))
                .toList();
    }
}
