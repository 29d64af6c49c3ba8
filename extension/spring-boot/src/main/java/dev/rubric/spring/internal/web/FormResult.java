package dev.rubric.spring.internal.web;

import dev.rubric.ValidationError;
import dev.rubric.forms.Form;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.validation.AbstractBindingResult;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/** A form's errors as Spring's. It has no values: {@code th:field} would leave out the hidden state that a form needs. */
final class FormResult extends AbstractBindingResult {
    private static final long serialVersionUID = 1;

    private final transient Form form;

    FormResult(String name, Form form, Locale locale) {
        super(name);
        this.form = form;
        if (!form.isDraft()) {
            form.record().errorList().forEach(error -> addError(translated(name, error, locale)));
        }
    }

    private static ObjectError translated(String name, ValidationError error, Locale locale) {
        String[] codes = {error.code()};
        return error.field().isEmpty()
                ? new ObjectError(name, codes, null, error.message(locale))
                : new FieldError(name, error.field(), null, false, codes, null, error.message(locale));
    }

    @Override
    public Form getTarget() {
        return form;
    }

    @Override
    public @Nullable Object getFieldValue(String field) {
        return getActualFieldValue(field);
    }

    @Override
    protected @Nullable Object getActualFieldValue(String field) {
        throw new IllegalStateException(("`%s` is a Rubric Form, which th:field, th:errors and #fields cannot read. "
                        + "Put r:record=\"${%1$s}\" on the <form>, and write r:field=\"%s\" and <r:error field=\"%2$s\"/>")
                .formatted(getObjectName(), field));
    }
}
