package dev.rubric.spring;

import static dev.rubric.spring.InputController.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Schema;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;

class ColumnInputTest {
    private static final Schemas SCHEMAS = Schemas.builder()
            .type("link", "string", URI.class, URI::create, URI::toString)
            .text("task.schema", """
                    @schema Task {
                        id: int
                        page: link(required)
                        tags: list(string, sqlType: "text[]")
                        token: uuid(required, sqlDefault: "gen_random_uuid()")
                        note: string(sqlDefault: "current_user")
                        size: int(sqlGenerated: "length(page)")
                    }
                    """)
            .build();

    private final InputController tasks = new InputController(SCHEMAS, new Tasks());

    static class Tasks {
        public void create(@Input("Task") SchemaRecord task) {}

        public void patch(@Input(value = "Task", partial = true) SchemaRecord task) {}
    }

    @Test
    void aBodyNeedNotHaveWhatTheDatabaseFills() throws Exception {
        SchemaRecord task = tasks.resolve("create", json("{'page': '/a', 'tags': ['x'], 'size': 9}"));
        assertThat(task.data()).isEqualTo(Map.of("page", URI.create("/a"), "tags", List.of("x")));
        assertThatThrownBy(() -> tasks.resolve("create", json("{'page': 'a b'}")))
                .isInstanceOfSatisfying(
                        InvalidRecordException.class,
                        refused -> assertThat(refused.errors().get(0).code()).isEqualTo("FORMAT"));
    }

    @Test
    void aBlankIsLeftToTheDatabaseExceptInAPatch() throws Exception {
        MockHttpServletRequest form = new MockHttpServletRequest("POST", "/");
        form.setParameters(Map.of("page", "/a", "note", ""));
        assertThat(tasks.resolve("create", form).isSupplied("note")).isFalse();
        SchemaRecord patch = tasks.resolve("patch", form);
        assertThat(patch.isSupplied("note")).isTrue();
        assertThat(patch.isSupplied("token")).isFalse();
    }

    @Test
    void openApiAsksOnlyForWhatAClientMustSend() throws Exception {
        Components components = new Components();
        new OpenApiOperations(SCHEMAS).customize(new Operation(), components, tasks.handler("create"));
        Schema<?> task = components.getSchemas().get("Task");
        assertThat(task.getRequired()).containsExactly("page");
        assertThat(task.getProperties().get("size").getReadOnly()).isTrue();
        assertThat(task.getProperties().get("page").getFormat()).isEqualTo("link");
    }
}
