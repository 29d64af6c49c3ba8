package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.model.Author;
import com.example.model.Book;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.spring.test.AutoConfigurePostgres;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.test.context.transaction.TestTransaction;

@DataJpaTest
@AutoConfigurePostgres
class BooksTest {
    @Autowired
    Books books;

    @Autowired
    Schemas schemas;

    @Test
    void findsABookByItsTitle() {
        books.save(Book.builder(schemas).title("Emma").build());

        assertThat(books.findByTitleIgnoreCase("EMMA")).isPresent();
    }

    @Test
    void aStoreAndARepositoryShareTheTransactionOfTheTest(@Autowired Records records) {
        Author austen = Author.store(records).insert(Author.builder(schemas).name("Jane Austen").build());
        books.save(Book.builder(schemas).title("Persuasion").authorId(austen.id()).build());
        assertThat(books.findByTitleIgnoreCase("persuasion").orElseThrow().author()).isEqualTo(austen);

        TestTransaction.end();
        assertThat(books.count()).isZero();
    }
}
