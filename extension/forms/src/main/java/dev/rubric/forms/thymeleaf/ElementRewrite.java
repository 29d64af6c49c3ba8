package dev.rubric.forms.thymeleaf;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.model.AttributeValueQuotes;
import org.thymeleaf.model.IModel;
import org.thymeleaf.model.IModelFactory;
import org.thymeleaf.model.IProcessableElementTag;
import org.thymeleaf.model.IText;

/**
 * An element of the template being turned into another. Thymeleaf processes the result again, so only the template's
 * own text may go into it; a record's text is written by {@link FieldProcessor}, after which nothing is evaluated.
 */
final class ElementRewrite {
    /** After th:each, th:if and th:with; before th:action, which must see a real form to add its CSRF token. */
    static final int PRECEDENCE = 650;

    private final IModelFactory factory;
    private final IModel model;
    private final Map<String, @Nullable String> attributes = new LinkedHashMap<>();

    ElementRewrite(IModelFactory factory, IModel model) {
        this.factory = factory;
        this.model = model;
        // A value in single quotes may hold double ones, and all are written back in double quotes.
        ((IProcessableElementTag) model.get(0))
                .getAttributeMap()
                .forEach((name, value) -> attributes.put(name, value == null ? null : value.replace("\"", "&quot;")));
    }

    Map<String, @Nullable String> attributes() {
        return attributes;
    }

    void rename(String attribute, String to) {
        if (attributes.containsKey(attribute)) {
            attributes.put(to, attributes.remove(attribute));
        }
    }

    /** Whether there is anything but white space between its tags. */
    boolean hasBody() {
        return IntStream.range(1, model.size() - 1)
                .mapToObj(model::get)
                .anyMatch(
                        event -> !(event instanceof IText text && text.getText().isBlank()));
    }

    /** Gives it this tag, the changed attributes, and an end tag if it had none. */
    void finish(String tag) {
        if (model.size() > 1) {
            model.remove(model.size() - 1);
        }
        model.replace(0, factory.createOpenElementTag(tag, attributes, AttributeValueQuotes.DOUBLE, false));
        model.add(factory.createCloseElementTag(tag));
    }

    /** Stands for markup that {@link FieldProcessor} writes once the page gets that far. */
    static IProcessableElementTag placeholder(IModelFactory factory, String prefix, String part, String path) {
        Map<String, String> attributes = Map.of(prefix + ":part", part, prefix + ":field", path);
        return factory.createStandaloneElementTag("div", attributes, AttributeValueQuotes.DOUBLE, false, true);
    }
}
