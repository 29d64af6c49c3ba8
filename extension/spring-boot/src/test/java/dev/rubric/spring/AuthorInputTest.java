package dev.rubric.spring;

import static dev.rubric.spring.InputController.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class AuthorInputTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Memo { id: int, text: string, lines: hasMany(Line, owned), @authors }
            @schema Line { id: int, memo: belongsTo(Memo, required), text: string, @authors }
            """);

    private final InputController memos = new InputController(SCHEMAS, new Memos());

    static class Memos {
        public void create(@Input("Memo") SchemaRecord memo) {}

        public void patch(@Input(value = "Memo", partial = true) SchemaRecord memo) {}
    }

    @Test
    void aClientCannotNameTheAuthors() throws NoSuchMethodException {
        for (String handler : List.of("create", "patch")) {
            MockHttpServletRequest json = json("""
                    {"text": "one", "createdBy": "eve", "updatedBy": "eve", "lines": [{"text": "two", "createdBy": "eve"}]}
                    """);
            assertThat(memos.resolve(handler, json).toJson())
                    .contains("one", "two")
                    .doesNotContain("eve");

            MockHttpServletRequest form = new MockHttpServletRequest("POST", "/memos");
            form.setContentType("application/x-www-form-urlencoded");
            form.setParameters(
                    Map.of("text", "one", "createdBy", "eve", "lines[0].text", "two", "lines[0].updatedBy", "eve"));
            assertThat(memos.resolve(handler, form).toJson())
                    .contains("one", "two")
                    .doesNotContain("eve");
        }
    }

    @Test
    void formsAndContractsDoNotAskForThem() {
        assertThat(Form.of(SCHEMAS.get("Memo")).render("/memos", "Save").toString())
                .contains("name=\"text\"")
                .doesNotContain("createdBy", "updatedBy");
        JsonNode contract = JsonMapper.shared().readTree(SCHEMAS.get("Memo").jsonSchema());
        assertThat(List.of("createdBy", "updatedBy"))
                .allMatch(field ->
                        contract.at("/properties/" + field + "/readOnly").asBoolean());
    }
}
