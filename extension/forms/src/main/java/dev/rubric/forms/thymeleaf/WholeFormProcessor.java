package dev.rubric.forms.thymeleaf;

import static java.util.Objects.requireNonNullElse;

import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.exceptions.TemplateProcessingException;
import org.thymeleaf.model.IModel;
import org.thymeleaf.model.IModelFactory;
import org.thymeleaf.processor.element.AbstractElementModelProcessor;
import org.thymeleaf.processor.element.IElementModelStructureHandler;
import org.thymeleaf.templatemode.TemplateMode;

/** {@code <r:form>}: a form with every field, and then its own body or a submit button. */
final class WholeFormProcessor extends AbstractElementModelProcessor {
    private final String prefix;

    WholeFormProcessor(String prefix) {
        super(TemplateMode.HTML, prefix, "form", true, null, false, ElementRewrite.PRECEDENCE);
        this.prefix = prefix;
    }

    @Override
    protected void doProcess(ITemplateContext context, IModel model, IElementModelStructureHandler handler) {
        IModelFactory factory = context.getModelFactory();
        ElementRewrite form = new ElementRewrite(factory, model);
        if (form.attributes().get("record") == null) {
            throw new TemplateProcessingException("<r:form> needs record=\"${...}\"");
        }
        boolean hasBody = form.hasBody();
        String fields = requireNonNullElse(form.attributes().remove("fields"), "");
        String submit = requireNonNullElse(form.attributes().remove("submit"), "Save");
        form.rename("record", prefix + ":record");
        form.rename("ids", prefix + ":ids");
        form.attributes().putIfAbsent("method", "post");
        form.finish("form");
        model.insert(1, ElementRewrite.placeholder(factory, prefix, "fields", fields));
        if (!hasBody) {
            model.insert(2, factory.createOpenElementTag("button", "type", "submit"));
            model.insert(3, factory.createText(FieldProcessor.isExpression(submit) ? "[[" + submit + "]]" : submit));
            model.insert(4, factory.createCloseElementTag("button"));
        }
    }
}
