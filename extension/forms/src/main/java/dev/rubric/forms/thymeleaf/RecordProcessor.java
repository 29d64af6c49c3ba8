package dev.rubric.forms.thymeleaf;

import static java.util.Objects.requireNonNullElse;

import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.engine.AttributeName;
import org.thymeleaf.model.IModel;
import org.thymeleaf.model.IProcessableElementTag;
import org.thymeleaf.processor.element.AbstractAttributeModelProcessor;
import org.thymeleaf.processor.element.IElementModelStructureHandler;
import org.thymeleaf.templatemode.TemplateMode;

/** {@code r:record}: opens a form context, and ends a {@code form} with its hidden state. */
final class RecordProcessor extends AbstractAttributeModelProcessor {
    private final String prefix;

    RecordProcessor(String prefix) {
        super(TemplateMode.HTML, prefix, null, false, "record", true, ElementRewrite.PRECEDENCE, true);
        this.prefix = prefix;
    }

    @Override
    protected void doProcess(
            ITemplateContext context,
            IModel model,
            AttributeName name,
            String expression,
            IElementModelStructureHandler handler) {
        IProcessableElementTag tag = (IProcessableElementTag) model.get(0);
        String idPrefix = FieldProcessor.resolve(context, requireNonNullElse(tag.getAttributeValue(prefix, "ids"), ""));
        handler.setLocalVariable(FormContext.VARIABLE, FormContext.open(context, expression, idPrefix));
        model.replace(0, context.getModelFactory().removeAttribute(tag, prefix, "ids"));
        if (tag.getElementCompleteName().equalsIgnoreCase("form") && model.size() > 1) {
            model.insert(model.size() - 1, ElementRewrite.placeholder(context.getModelFactory(), prefix, "state", ""));
        }
    }
}
