package dev.rubric.forms.thymeleaf;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.thymeleaf.dialect.AbstractProcessorDialect;
import org.thymeleaf.processor.IProcessor;
import org.thymeleaf.standard.StandardDialect;
import org.thymeleaf.standard.processor.StandardXmlNsTagProcessor;
import org.thymeleaf.templatemode.TemplateMode;

/**
 * Form tags for Thymeleaf, under the prefix {@code r}. The Spring Boot starter registers it.
 *
 * <pre>{@code
 * <form r:record="${customer}" method="post">
 *     <r:label field="email"/> <input r:field="email"/> <r:error field="email"/>
 * </form>
 *
 * <r:form record="${customer}" action="/customers" submit="Save"/>
 * }</pre>
 */
public final class RubricDialect extends AbstractProcessorDialect {
    /** For {@code engine.addDialect}. */
    public RubricDialect() {
        // The standard dialect's own precedence, so that ours run after th:each and th:if, and before th:action.
        super("Rubric", "r", StandardDialect.PROCESSOR_PRECEDENCE);
    }

    @Override
    public Set<IProcessor> getProcessors(String prefix) {
        Set<IProcessor> processors = new HashSet<>(List.of(
                new StandardXmlNsTagProcessor(TemplateMode.HTML, prefix),
                new RecordProcessor(prefix),
                new WholeFormProcessor(prefix),
                new FieldProcessor(prefix)));
        Map.of("label", "label", "error", "span", "meta", "span", "select", "select", "control", "div")
                .forEach((component, tag) -> processors.add(new ComponentProcessor(prefix, component, tag)));
        List.of("add", "remove").forEach(component -> processors.add(new ComponentProcessor(prefix, component, "div")));
        return processors;
    }
}
