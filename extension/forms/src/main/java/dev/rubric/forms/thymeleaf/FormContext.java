package dev.rubric.forms.thymeleaf;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.forms.Form;
import dev.rubric.forms.Html;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.exceptions.TemplateProcessingException;
import org.thymeleaf.standard.expression.StandardExpressions;

/** The form that the tags inside an {@code r:record} belong to, and the parts of it written so far. */
record FormContext(Form form, List<Html> written) {
    static final String VARIABLE = "rubricForm";

    static FormContext open(ITemplateContext context, String expression, String idPrefix) {
        Object value = evaluate(context, expression);
        Object source = value instanceof TypedRecord<?> view ? view.record() : value;
        Form form;
        if (source instanceof Form given) {
            form = given;
        } else if (source instanceof SchemaRecord record) {
            form = Form.of(record);
        } else {
            throw new TemplateProcessingException("`" + expression + "` must be a SchemaRecord or a Form, but is "
                    + (value == null ? "null" : "a " + value.getClass().getName()));
        }
        return new FormContext(
                (idPrefix.isEmpty() ? form : form.withIdPrefix(idPrefix)).withLocale(context.getLocale()),
                new ArrayList<>());
    }

    static FormContext around(ITemplateContext context, String path) {
        if (context.getVariable(VARIABLE) instanceof FormContext open) {
            return open;
        }
        throw new TemplateProcessingException(
                "The field `" + path + "` is outside any form; put r:record=\"${...}\" on an element around it");
    }

    static @Nullable Object evaluate(ITemplateContext context, String expression) {
        return StandardExpressions.getExpressionParser(context.getConfiguration())
                .parseExpression(context, expression)
                .execute(context);
    }
}
