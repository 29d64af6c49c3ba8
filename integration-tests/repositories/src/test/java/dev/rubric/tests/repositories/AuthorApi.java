package dev.rubric.tests.repositories;

import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Notice;
import java.util.List;
import java.util.Map;
import org.springframework.data.domain.Pageable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class AuthorApi {
    private final Authors authors;
    private final Notices notices;

    AuthorApi(Authors authors, Notices notices) {
        this.authors = authors;
        this.notices = notices;
    }

    @GetMapping("/authors")
    List<Author> list(Pageable pageable) {
        return authors.findByNameStartingWith("", pageable).getContent();
    }

    @GetMapping("/authors/{id}/name")
    String name(@PathVariable("id") Author author) {
        return author.name();
    }

    @PostMapping("/authors/{id}")
    Author change(@PathVariable long id, @RequestParam Map<String, String> changes) {
        return authors.save(
                Author.of(authors.findById(id).orElseThrow().record().update(changes)));
    }

    @PostMapping("/authors")
    Author add(@ModelAttribute Author author) {
        return authors.save(author);
    }

    @GetMapping("/notices")
    List<Notice> notices() {
        return notices.findAll();
    }
}
