package dev.rubric.forms;

import static dev.rubric.forms.Fixtures.PERSON;
import static dev.rubric.forms.Fixtures.element;
import static dev.rubric.forms.Fixtures.page;
import static dev.rubric.forms.Fixtures.posted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.forms.thymeleaf.RubricDialect;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;

class DialectTest {
    private static final TemplateEngine ENGINE = new TemplateEngine();
    private final SchemaRecord person = PERSON.record(Map.of("name", "A", "role", "user", "tags", List.of("a", "b")))
            .validate();

    @BeforeAll
    static void register() {
        ENGINE.addDialect(new RubricDialect());
    }

    private static String render(String template, Object record) {
        return ENGINE.process(template, new Context(Locale.US, Map.of("it", record, "ages", Map.of(1, "One"))));
    }

    private String inForm(String template) {
        return render("<th:block r:record=\"${it}\">" + template + "</th:block>", person);
    }

    @Test
    void inputsAreBound() {
        assertThat(element(inForm("<input r:field='name' class='wide'/>"))
                        .attributes()
                        .asList())
                .map(Object::toString)
                .containsExactlyInAnyOrder(
                        "class=\"wide\"",
                        "id=\"name\"",
                        "name=\"name\"",
                        "type=\"text\"",
                        "value=\"A\"",
                        "required",
                        "minlength=\"2\"",
                        "maxlength=\"50\"",
                        "placeholder=\"Ada\"",
                        "aria-invalid=\"true\"",
                        "aria-required=\"true\"",
                        "aria-describedby=\"name-error\"");
        assertThat(element(inForm("<input r:field='email' type='search'>")).attr("type"))
                .isEqualTo("search");
        assertThat(element(inForm("<input r:field='active' type='checkbox'>")).hasAttr("checked"))
                .isTrue();
        assertThat(inForm("<textarea r:field='name'>sample</textarea>"))
                .contains("maxlength=\"50\"")
                .endsWith(">A</textarea>");
    }

    @Test
    void standardAttributesRunFirst() {
        Document radios = page(
                inForm("<input th:each=\"v : ${it.enumValues('role')}\" type='radio' r:field='role' th:value='${v}'>"));
        assertThat(radios.select("input").eachAttr("id")).hasSize(3).doesNotHaveDuplicates();
        assertThat(radios.select("[checked]").eachAttr("value")).containsExactly("user");
        assertThat(page(inForm("<input th:each='i : ${#numbers.sequence(0, 1)}' r:field='|tags[${i}]|'>"))
                        .select("input")
                        .eachAttr("value"))
                .containsExactly("a", "b");
        assertThat(inForm("<r:label th:if='${false}' field='name'/>")).isEmpty();
    }

    @Test
    void labels() {
        assertThat(inForm("<r:label field='name'/>")).isEqualTo("<label for=\"name\">Full name</label>");
        assertThat(inForm("<r:label field='name' tag='span'/>")).isEqualTo("<span>Full name</span>");
        assertThat(inForm("<r:label field='age'><input r:field='age'></r:label>"))
                .startsWith("<label>Age <input")
                .endsWith("</label>");
    }

    @Test
    void errors() {
        assertThat(inForm("<r:error field='name'/>"))
                .isEqualTo(
                        "<span id=\"name-error\" class=\"error\" role=\"alert\">Full name must be at least 2 characters</span>");
        assertThat(element(inForm("<r:error field='name' tag='div' class='red'/>"))
                        .is("div#name-error.error.red[role=alert]"))
                .isTrue();
        assertThat(inForm("<r:error field='age'/>")).isEmpty();
    }

    @Test
    void metadata() {
        assertThat(inForm("<r:meta field='name' key='help'/>")).isEqualTo("<span>As on the card</span>");
        assertThat(inForm("<r:meta field='name' key='help' tag='p'/>")).isEqualTo("<p>As on the card</p>");
        assertThat(inForm("<r:meta field='age' key='help'/>")).isEmpty();
        assertThatThrownBy(() -> inForm("<r:meta field='name'/>")).hasStackTraceContaining("<r:meta> needs key");
    }

    @Test
    void selects() {
        assertThat(inForm("<r:select field='role'/>"))
                .isEqualTo(Form.of(person).select("role").toString());
        assertThat(inForm("<r:select field='role' placeholder='A &amp; B'/>"))
                .contains("<option value=\"\">A &amp; B</option>")
                .doesNotContain("placeholder");
        assertThat(inForm("<r:select field='age' options='${ages}'/>")).contains("<option value=\"1\">One</option>");
    }

    @Test
    void oneTagRendersAWholeForm() {
        assertThat(posted(render("<r:form record='${it}' action='/people'/>", person)))
                .isEqualTo(posted(Form.of(person).render("/people", "Save")));
        Document page = page(render(
                "<r:form record='${it}' th:action=\"${'/x'}\" fields='name, age' ids='p-' submit='Go'/>", person));
        assertThat(page.select("form[method=post][action=/x] label").eachAttr("for"))
                .containsExactly("p-name", "p-age");
        assertThat(page.select("button[type=submit]").text()).isEqualTo("Go");
        assertThat(page(render("<r:form record='${it}'><button>Mine</button></r:form>", person))
                        .select("button")
                        .eachText())
                .containsExactly("Mine");
    }

    @Test
    void aFormSaysWhichFieldsItLeavesAlone() {
        String html = render(
                "<form r:record='${it}'><r:control field='days'/><input r:field='phone' type='password'></form>",
                person);
        assertThat(posted(html).get("_keep")).containsExactly("active", "home.flat", "phone");
    }

    @Test
    void typedTextIsNeitherMarkupNorAnExpression() {
        String typed = "'\"></textarea><script>[[${7 * 6}]] __${7 * 6}__";
        Form form = Form.of(PERSON)
                .submit(Map.of("name", typed, "bio", typed, "role", typed))
                .withError("age", typed);
        Document page = page(render(
                "<form r:record='${it}'><input r:field='name'><textarea r:field='bio'></textarea>"
                        + "<r:select field='role'/><r:error field='age'/><r:control field='bio'/></form><r:form record='${it}'/>",
                form));
        assertThat(page.select("script")).isEmpty();
        assertThat(page.html()).doesNotContain("42");
        assertThat(List.of(
                        page.expectFirst("#name").val(),
                        page.expectFirst("#bio").val(),
                        page.expectFirst("[selected]").val(),
                        page.expectFirst("#age-error").text()))
                .containsOnly(typed);
    }

    @Test
    void fieldsNeedAFormAndAFormNeedsARecord() {
        assertThatThrownBy(() -> render("<div r:record='${it}'></div><input r:field='name'>", person))
                .hasStackTraceContaining("`name` is outside any form");
        assertThatThrownBy(() -> render("<form r:record='${it}'></form>", Map.of()))
                .hasStackTraceContaining("must be a SchemaRecord or a Form");
    }
}
