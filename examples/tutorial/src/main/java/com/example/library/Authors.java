package com.example.library;

import com.example.library.model.Author;
import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.RubricRepository;
import java.util.List;

interface Authors extends RubricRepository<Author, Long> {
    @Includes("books")
    List<Author> findAllByOrderByName();
}
