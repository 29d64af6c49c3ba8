package com.example.library;

import com.example.library.model.Book;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.spring.Input;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.server.ResponseStatusException;

@Controller
class BookController {
    private final Schemas schemas;
    private final Authors authors;
    private final Books books;

    BookController(Schemas schemas, Authors authors, Books books) {
        this.schemas = schemas;
        this.authors = authors;
        this.books = books;
    }

    @GetMapping("/books/new")
    String blank(Model model) {
        return show(Form.of(schemas.get("Book")), model);
    }

    @PostMapping("/books/new")
    String create(@Input("Book") Form posted, Model model) {
        return save(posted, model);
    }

    @GetMapping("/books/{id}")
    String edit(@PathVariable long id, Model model) {
        return show(Form.of(find(id)), model);
    }

    @PostMapping("/books/{id}")
    String update(@PathVariable long id, @Input("Book") Form posted, Model model) {
        return save(posted.editing(find(id)), model);
    }

    private Book find(long id) {
        return books.findById(id).orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    private String save(Form posted, Model model) {
        Form form = posted.save(Book::of, books::save);
        return form.isValid() ? "redirect:/" : show(form, model);
    }

    private String show(Form form, Model model) {
        Map<Long, String> names = new LinkedHashMap<>();
        authors.findAll(Sort.by("name")).forEach(author -> names.put(author.id(), author.name()));
        model.addAttribute("form", form.withOptions("authorId", names));
        return "form";
    }
}
