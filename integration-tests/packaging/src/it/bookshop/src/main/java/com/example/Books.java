package com.example;

import com.example.model.Book;
import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.RubricRepository;
import java.util.Optional;

interface Books extends RubricRepository<Book, Long> {
    @Includes("author")
    Optional<Book> findByTitleIgnoreCase(String title);
}
