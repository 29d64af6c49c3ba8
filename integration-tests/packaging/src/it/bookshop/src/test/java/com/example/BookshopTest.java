package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.spring.test.AutoConfigurePostgres;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest
@AutoConfigureMockMvc
@AutoConfigurePostgres
class BookshopTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    void rejectsADuplicateTitle() {
        var request = mvc.post().uri("/api/books").formField("title", "Emma");

        assertThat(request.exchange()).hasStatus(201);
        assertThat(request.exchange()).hasStatus(409).bodyText().contains("Title is already taken");
    }
}
