package dev.rubric.forms.thymeleaf;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.forms.Form;
import dev.rubric.forms.Html;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.engine.AttributeName;
import org.thymeleaf.exceptions.TemplateProcessingException;
import org.thymeleaf.model.IModelFactory;
import org.thymeleaf.model.IProcessableElementTag;
import org.thymeleaf.processor.element.AbstractAttributeTagProcessor;
import org.thymeleaf.processor.element.IElementTagStructureHandler;
import org.thymeleaf.templatemode.TemplateMode;
import org.unbescape.html.HtmlEscape;

/** {@code r:field}: fills an element from the form. What it writes is never processed, so typed text is not evaluated. */
final class FieldProcessor extends AbstractAttributeTagProcessor {
    /** After th:type, th:value and th:classappend, so that their results count as the author's attributes. */
    private static final int PRECEDENCE = 1200;

    private final String prefix;

    FieldProcessor(String prefix) {
        super(TemplateMode.HTML, prefix, null, false, "field", true, PRECEDENCE, true);
        this.prefix = prefix;
    }

    static boolean isExpression(String text) {
        return text.contains("{");
    }

    /** A name as it is written, or the value of an expression such as {@code |lines[${i}].price|}. */
    static String resolve(ITemplateContext context, String text) {
        return isExpression(text) ? String.valueOf(FormContext.evaluate(context, text)) : text;
    }

    @Override
    protected void doProcess(
            ITemplateContext context,
            IProcessableElementTag tag,
            AttributeName name,
            @Nullable String field,
            IElementTagStructureHandler handler) {
        String path = resolve(context, requireNonNullElse(field, ""));
        FormContext open = FormContext.around(context, path);
        String element = tag.getElementCompleteName().toLowerCase(Locale.ROOT);
        Map<String, String> given = new LinkedHashMap<>();
        tag.getAttributeMap()
                .forEach((attribute, value) -> given.put(
                        attribute.toLowerCase(Locale.ROOT), HtmlEscape.unescapeHtml(requireNonNullElse(value, ""))));
        String part = requireNonNullElse(take("part", given, handler), element);
        String key = resolve(context, requireNonNullElse(take("key", given, handler), ""));
        Form form = withOptions(context, open.form(), path, take("options", given, handler));
        Html html = switch (part) {
            case "input" -> form.input(path, given);
            case "textarea" -> form.textarea(path, given);
            case "select" -> form.select(path, given);
            case "label", "wrapper" -> form.label(path).as(element);
            case "error" -> form.error(path);
            case "meta" -> form.meta(path, key);
            case "control" -> form.field(path);
            case "add" -> form.addButton(path);
            case "remove" -> form.removeBox(path);
            case "fields" ->
                path.isBlank() ? form.fields() : form.fields(path.strip().split("[,\\s]+"));
            case "state" -> form.state(open.written());
            default ->
                throw new TemplateProcessingException(
                        "r:field belongs on an input, textarea, select or label, not on <" + element + ">");
        };
        open.written().add(html);
        IModelFactory factory = context.getModelFactory();
        if (html.isEmpty()) {
            handler.removeElement();
        } else if (part.equals("wrapper")) {
            handler.insertImmediatelyAfter(factory.createModel(factory.createText(html.content() + " ")), false);
        } else if (part.equals("control") || part.equals("add") || part.equals("remove")) {
            String classes =
                    (html.attributes().getOrDefault("class", "") + " " + given.getOrDefault("class", "")).strip();
            handler.replaceWith(html.with("class", classes).toString(), false);
        } else if (part.equals("fields") || part.equals("state")) {
            handler.replaceWith(html.toString(), false);
        } else {
            fill(html, part, given, handler);
        }
    }

    private static void fill(Html html, String part, Map<String, String> given, IElementTagStructureHandler handler) {
        boolean control = html.attributes().containsKey("name");
        html.attributes().forEach((attribute, derived) -> {
            String own = given.get(attribute);
            // A control's attributes have the author's merged in already.
            if (own == null || (control && !own.equals(derived))) {
                handler.setAttribute(attribute, HtmlEscape.escapeHtml4Xml(derived));
            } else if (!control && attribute.equals("class")) {
                handler.setAttribute(attribute, HtmlEscape.escapeHtml4Xml(derived + " " + own));
            }
        });
        if (part.equals("select")) {
            handler.removeAttribute("placeholder");
        }
        if (!part.equals("input")) {
            handler.setBody(html.content(), false);
        }
    }

    private @Nullable String take(String attribute, Map<String, String> given, IElementTagStructureHandler handler) {
        handler.removeAttribute(prefix, attribute);
        String html5 = given.remove("data-" + prefix + "-" + attribute);
        return html5 != null ? html5 : given.remove(prefix + ":" + attribute);
    }

    private static Form withOptions(ITemplateContext context, Form form, String path, @Nullable String expression) {
        if (expression == null) {
            return form;
        } else if (FormContext.evaluate(context, expression) instanceof Map<?, ?> labels) {
            return form.withOptions(path, labels);
        }
        throw new TemplateProcessingException("`" + expression + "` must be a Map of labels by value");
    }
}
