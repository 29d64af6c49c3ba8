package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;

import com.example.model.Author;
import com.example.model.Book;
import dev.rubric.Schemas;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(BookController.class)
class BookControllerTest {
    @Autowired
    MockMvcTester mvc;

    @Autowired
    Schemas schemas;

    @MockitoBean
    Books books;

    @Test
    void showsTheFormAgainWithItsErrors() {
        assertThat(mvc.post().uri("/books").formField("title", "")).bodyText().contains("Title is required");
        verifyNoInteractions(books);
    }

    @Test
    void showsABookWithItsAuthor() {
        Author austen = Author.builder(schemas).id(1L).name("Jane Austen").build();
        Book emma = Book.builder(schemas).id(7L).title("Emma").build().withRelation("author", austen);
        when(books.findByTitleIgnoreCase("emma")).thenReturn(Optional.of(emma));

        assertThat(mvc.get().uri("/books/emma")).bodyText().contains("Emma by Jane Austen");
    }
}
