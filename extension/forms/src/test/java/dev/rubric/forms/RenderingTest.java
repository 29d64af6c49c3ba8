package dev.rubric.forms;

import static dev.rubric.forms.Fixtures.PERSON;
import static dev.rubric.forms.Fixtures.SCHEMAS;
import static dev.rubric.forms.Fixtures.element;
import static dev.rubric.forms.Fixtures.form;
import static dev.rubric.forms.Fixtures.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderingTest {
    private final Form valid = form(Map.of("name", "Ada", "role", "user", "priority", "high"));
    private final Form invalid = form(Map.of("name", "A", "role", "king", "age", "12abc"));

    @Test
    void anInputCarriesItsValueConstraintsAndState() {
        assertThat(valid.input("name"))
                .hasToString(
                        "<input id=\"name\" name=\"name\" type=\"text\" value=\"Ada\" required"
                                + " minlength=\"2\" maxlength=\"50\" placeholder=\"Ada\" aria-invalid=\"false\" aria-required=\"true\">");
        assertThat(valid.input("age"))
                .hasToString(
                        "<input id=\"age\" name=\"age\" type=\"number\" value=\"\" min=\"0\" max=\"150\" aria-invalid=\"false\">");
        assertThat(valid.input("credit").attributes())
                .containsEntry("step", "any")
                .containsEntry("min", "0");
        assertThat(valid.input("born").attributes()).containsEntry("min", "1900-01-01");
    }

    @ParameterizedTest
    @CsvSource({
        "email,email",
        "site,url",
        "phone,tel",
        "age,number",
        "born,date",
        "seen,datetime-local",
        "wakes,time",
        "active,checkbox",
        "password,password"
    })
    void theTypeComesFromTheSchema(String field, String type) {
        assertThat(valid.input(field).attributes()).containsEntry("type", type);
    }

    @Test
    void theAuthorsAttributesWin() {
        assertThat(invalid.input("name", Map.of("type", "search", "id", "q", "aria-describedby", "hint"))
                        .attributes())
                .containsEntry("type", "search")
                .containsEntry("id", "q")
                .containsEntry("aria-invalid", "true")
                .containsEntry("aria-describedby", "name-error hint");
    }

    @Test
    void aBoxIsCheckedByItsValueAndNeverDemandsATick() {
        assertThat(valid.input("active").attributes())
                .containsKeys("checked", "name", "aria-invalid", "aria-required")
                .doesNotContainKey("required");
        assertThat(form(Map.of("active", false)).input("active").attributes()).doesNotContainKey("checked");
    }

    @ParameterizedTest
    @CsvSource({"role,user,true", "role,error,false", "priority,high,true", "priority,1,true", "priority,low,false"})
    void aRadioButtonIsCheckedByEquality(String field, String value, boolean checked) {
        Map<String, String> radio =
                valid.input(field, Map.of("type", "radio", "value", value)).attributes();
        assertThat(radio.containsKey("checked")).isEqualTo(checked);
        assertThat(radio)
                .containsEntry("name", field)
                .containsEntry("aria-invalid", "false")
                .containsEntry("id", field + "--" + value);
    }

    @Test
    void labels() {
        assertThat(valid.label("name")).hasToString("<label for=\"name\">Full name</label>");
        assertThat(valid.label("name").as("span")).hasToString("<span>Full name</span>");
        assertThat(valid.label("age", valid.input("age")).toString())
                .startsWith("<label>Age <input")
                .endsWith("></label>");
    }

    @Test
    void errors() {
        assertThat(invalid.error("name"))
                .hasToString(
                        "<span id=\"name-error\" class=\"error\" role=\"alert\">Full name must be at least 2 characters</span>");
        assertThat(invalid.error("name").as("div").toString())
                .startsWith("<div id=\"name-error\" class=\"error\" role=\"alert\">");
        assertThat(valid.error("name").as("div")).hasToString("");
    }

    @Test
    void metadata() {
        assertThat(valid.meta("name", "help")).hasToString("<span>As on the card</span>");
        assertThat(valid.meta("name", "help").as("p")).hasToString("<p>As on the card</p>");
        assertThat(valid.meta("age", "help")).hasToString("");
    }

    @Test
    void selects() {
        assertThat(valid.select("role"))
                .hasToString(
                        "<select id=\"role\" name=\"role\" aria-invalid=\"false\">"
                                + "<option value=\"\">Pick one</option><option value=\"user\" selected>user</option>"
                                + "<option value=\"big boss\">big boss</option><option value=\"error\">error</option></select>");
        assertThat(valid.select("role", Map.of("placeholder", "Any")).content())
                .startsWith("<option value=\"\">Any</option>");
        assertThat(valid.select("priority").content()).startsWith("<option value=\"\"></option>");
        assertThat(invalid.select("role").toString())
                .contains("aria-describedby=\"role-error\"", "<option value=\"king\" selected>");
        assertThat(page(form(Map.of("age", 2))
                                .withOptions("age", Map.of(2L, "Two"))
                                .field("age"))
                        .select("select [selected]")
                        .text())
                .isEqualTo("Two");
    }

    @Test
    void aRefusedNumberIsShownInAnInputThatCanHoldIt() {
        assertThat(invalid.input("age").attributes())
                .containsEntry("type", "text")
                .containsEntry("value", "12abc");
    }

    @Test
    void aPasswordIsNeverEchoed() {
        Form form = Form.of(PERSON).submit(Map.of("password", "hunter2", "phone", "s3cret"));
        assertThat(List.of(
                        form.render("/", "Save"),
                        form.input("password", Map.of("type", "text")),
                        form.textarea("password")))
                .allSatisfy(html -> assertThat(html.toString()).doesNotContain("hunter2"));
        assertThat(form.input("phone", Map.of("type", "password")).toString()).doesNotContain("s3cret");
    }

    @Test
    void aWholeFormLabelsEveryControlAndLeavesOutWhatNobodyMaySet() {
        Document page = page(invalid.render("/people", "Save"));
        assertThat(page.select("[id]").eachAttr("id")).doesNotHaveDuplicates();
        assertThat(page.select("label").eachAttr("for"))
                .containsExactlyInAnyOrderElementsOf(page.select("input:not([type=hidden]), select, textarea")
                        .eachAttr("id"));
        assertThat(page.select("[aria-describedby]").eachAttr("aria-describedby"))
                .flatMap(ids -> List.of(ids.split(" ")))
                .isSubsetOf(page.select("[id]").eachAttr("id"));
        assertThat(page.select("[name]").eachAttr("name"))
                .contains("home.zip", "lines[0].price", "tags[0]", "payment.kind", "payment.change")
                .doesNotContain("id", "admin", "flagged", "createdAt", "home.checked");
        assertThat(page.select("[required]").eachAttr("name")).containsExactly("name");
    }

    @Test
    void anErrorWithNoFieldOnThePageIsShownAtTheTop() {
        Form form = valid.withError("", "Try later")
                .withError("admin", "Not allowed")
                .withError("name", "No");
        assertThat(page(form.fields()).select(".form-errors[role=alert] p").eachText())
                .containsExactly("Try later", "Not allowed");
    }

    @Test
    void aSchemaThatHoldsItselfHasAnEnd() {
        assertThat(page(Form.of(SCHEMAS.get("Tree")).render("/", "Save"))
                        .select("input")
                        .eachAttr("name"))
                .containsExactly("label", "left.label", "children[0].label");
    }

    @Test
    void twoFormsShareAPageByAPrefix() {
        Form form = invalid.withIdPrefix("b-");
        assertThat(form.input("name").attributes())
                .containsEntry("id", "b-name")
                .containsEntry("name", "name")
                .containsEntry("aria-describedby", "b-name-error");
        assertThat(form.label("name").attributes()).containsEntry("for", "b-name");
    }

    @Test
    void aBundleTranslatesTitlesHelpAndMessages() {
        assertThat(element(form(Map.of()).withLocale(Locale.GERMANY).field("name"))
                        .children()
                        .eachText())
                .containsExactly("Voller Name", "Wie auf der Karte", "Voller Name fehlt");
    }

    @Test
    void misuseNamesTheFix() {
        assertThatThrownBy(() -> valid.input("home.zipp")).hasMessageContainingAll("home.zipp", "`zip`");
        assertThatThrownBy(() -> valid.input("role", Map.of("type", "radio"))).hasMessageContaining("needs a value");
        assertThatThrownBy(() -> valid.label("name").as("b onclick=x")).hasMessageContaining("name of a tag");
        assertThatThrownBy(() -> valid.input("name", Map.of("a\"b", ""))).hasMessageContaining("name of an attribute");
    }

    @Test
    void givenAttributesWinOverDerivedOnes() {
        assertThat(valid.textarea("name", Map.of("maxlength", "9", "rows", "3")).attributes())
                .containsEntry("maxlength", "9")
                .containsEntry("rows", "3")
                .containsEntry("minlength", "2");
        assertThat(valid.input("name").with("id", "\"x\"").toString()).startsWith("<input id=\"&quot;x&quot;\" name=");
        assertThat(valid.error("name").with("class", "red").isEmpty()).isTrue();
        assertThatThrownBy(() -> valid.fields().with("class", "wide")).hasMessageContaining("as(\"div\")");
    }

    @Test
    void errorsFromElsewhereAreShownAtTheirFields() {
        Form refused = valid.withErrors(invalid.record().errorList());

        assertThat(refused.isValid()).isFalse();
        assertThat(refused.error("name")).hasToString(invalid.error("name").toString());
        assertThat(refused.input("name").attributes()).containsEntry("value", "Ada");
    }
}
