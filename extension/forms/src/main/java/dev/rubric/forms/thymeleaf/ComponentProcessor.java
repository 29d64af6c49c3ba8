package dev.rubric.forms.thymeleaf;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.exceptions.TemplateProcessingException;
import org.thymeleaf.model.IModel;
import org.thymeleaf.processor.element.AbstractElementModelProcessor;
import org.thymeleaf.processor.element.IElementModelStructureHandler;
import org.thymeleaf.templatemode.TemplateMode;

/** {@code <r:label>} and its kin: each becomes the element that {@code tag} names, for {@link FieldProcessor} to fill. */
final class ComponentProcessor extends AbstractElementModelProcessor {
    private final String prefix;
    private final String component;
    private final String defaultTag;

    ComponentProcessor(String prefix, String component, String defaultTag) {
        super(TemplateMode.HTML, prefix, component, true, null, false, ElementRewrite.PRECEDENCE);
        this.prefix = prefix;
        this.component = component;
        this.defaultTag = defaultTag;
    }

    @Override
    protected void doProcess(ITemplateContext context, IModel model, IElementModelStructureHandler handler) {
        ElementRewrite element = new ElementRewrite(context.getModelFactory(), model);
        for (String needed : component.equals("meta") ? List.of("field", "key") : List.of("field")) {
            if (element.attributes().get(needed) == null) {
                throw new TemplateProcessingException("<r:" + component + "> needs " + needed + "=\"...\"");
            }
        }
        Stream.of("field", "key", "options").forEach(name -> element.rename(name, prefix + ":" + name));
        element.attributes()
                .put(prefix + ":part", component.equals("label") && element.hasBody() ? "wrapper" : component);
        element.finish(requireNonNullElse(element.attributes().remove("tag"), defaultTag));
    }
}
