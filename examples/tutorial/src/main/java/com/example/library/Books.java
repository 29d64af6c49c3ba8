package com.example.library;

import com.example.library.model.Book;
import dev.rubric.spring.data.RubricRepository;
import java.util.List;

interface Books extends RubricRepository<Book, Long> {
    List<Book> findByAuthorName(String name);
}
