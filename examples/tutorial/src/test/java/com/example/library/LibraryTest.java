package com.example.library;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.library.model.Author;
import com.example.library.model.Book;
import dev.rubric.Schemas;
import dev.rubric.spring.test.AutoConfigurePostgres;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest
@AutoConfigureMockMvc
@AutoConfigurePostgres
class LibraryTest {
    @Autowired
    MockMvcTester mvc;

    @Autowired
    Schemas schemas;

    @Autowired
    Authors authors;

    @Autowired
    Books books;

    Author austen;

    @BeforeEach
    void addAuthor() {
        austen = authors.save(Author.builder(schemas).name("Jane Austen").build());
    }

    @AfterEach
    void emptyTables() {
        books.deleteAll();
        authors.deleteAll();
    }

    @Test
    void addsABook() {
        assertThat(mvc.get().uri("/books/new")).bodyText().contains("Jane Austen</option>");

        assertThat(mvc.post().uri("/books/new").param("title", " Emma ").param("authorId", "" + austen.id()))
                .hasRedirectedUrl("/");

        assertThat(books.findByAuthorName("Jane Austen"))
                .extracting(Book::title)
                .containsExactly("Emma");
        assertThat(authors.findById(austen.id()).orElseThrow().books()).hasSize(1);
        assertThat(mvc.get().uri("/")).bodyText().containsSubsequence("Jane Austen", "Emma");
    }

    @Test
    void editsABook() {
        Book book = books.save(
                Book.builder(schemas).authorId(austen.id()).title("Ema").build());
        assertThat(mvc.get().uri("/books/{id}", book.id())).bodyText().contains("value=\"Ema\"");

        assertThat(mvc.post().uri("/books/{id}", book.id()).param("title", "Emma"))
                .hasRedirectedUrl("/");

        assertThat(books.findAll()).containsExactly(book.withTitle("Emma"));
    }

    @Test
    void showsValidationErrors() {
        assertThat(mvc.post().uri("/books/new").param("title", ""))
                .bodyText()
                .contains("Title is required", "Author is required");
    }

    @Test
    void rejectsADuplicateName() {
        assertThat(mvc.post().uri("/authors/new").param("name", "Jane Austen"))
                .model()
                .extractingBindingResult("form")
                .hasFieldErrorCode("name", "UNIQUE");
    }
}
