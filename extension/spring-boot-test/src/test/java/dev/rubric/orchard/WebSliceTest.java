package dev.rubric.orchard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest(TreeController.class)
class WebSliceTest {
    @Autowired
    MockMvcTester mvc;

    @MockitoBean
    Records records;

    private final RecordStore trees = mock(RecordStore.class);

    @BeforeEach
    void mockStore() {
        when(records.store("Tree")).thenReturn(trees);
    }

    private MvcTestResult post(String path, String json) {
        return mvc.post()
                .uri(path)
                .contentType(MediaType.APPLICATION_JSON)
                .content(json)
                .exchange();
    }

    @Test
    void inputIsReadAndARecordIsWrittenWithNoDatabase(@Autowired ApplicationContext context) {
        when(trees.insert(any(SchemaRecord.class)))
                .thenAnswer(call -> call.<SchemaRecord>getArgument(0).update(Map.of("id", 7)));

        assertThat(post("/trees", "{\"name\": \"Apple\", \"planted\": \"2020-03-01\"}"))
                .hasStatusOk()
                .bodyJson()
                .isEqualTo("{\"id\": 7, \"name\": \"Apple\", \"planted\": \"2020-03-01\"}");
        assertThat(context.getBeanNamesForType(DataSource.class)).isEmpty();
    }

    @Test
    void aCustomizersRuleIsAProblem() {
        assertThat(post("/trees", "{\"name\": \"Nettle\"}"))
                .hasStatus(400)
                .bodyJson()
                .extractingPath("$.errors[0].code")
                .isEqualTo("WEED");
        verifyNoInteractions(trees);
    }

    @Test
    void jacksonReadsARecordInARequestBody() {
        assertThat(post("/plantings", "{\"tree\": {\"name\": \"Apple\"}}"))
                .hasStatusOk()
                .bodyJson()
                .extractingPath("$.name")
                .isEqualTo("Apple");
        assertThat(post("/plantings", "{\"tree\": {\"name\": \"Nettle\"}}"))
                .hasStatus(400)
                .bodyText()
                .contains("WEED");
    }

    @Test
    void theDialectShowsAFormWithItsErrors() {
        assertThat(mvc.post().uri("/pages/trees").formField("name", "").formField("planted", "2020-03-01"))
                .bodyText()
                .contains("Name is required", "value=\"2020-03-01\"", "action=\"/pages/trees\"");
        verifyNoInteractions(trees);
    }
}
