package com.example;

import com.example.model.Book;
import dev.rubric.forms.Form;
import dev.rubric.spring.Input;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.ResponseStatus;

@Controller
class BookController {
    private final Books books;

    BookController(Books books) {
        this.books = books;
    }

    @GetMapping("/books/{title}")
    String show(@PathVariable String title, Model model) {
        model.addAttribute("book", books.findByTitleIgnoreCase(title).orElseThrow());
        return "book";
    }

    @PostMapping("/books")
    String add(@Input("Book") Form posted, Model model) {
        Form form = posted.save(Book::of, books::save);
        model.addAttribute("form", form);
        return form.isValid() ? "redirect:/" : "book-form";
    }

    @PostMapping("/api/books")
    @ResponseBody
    @ResponseStatus(HttpStatus.CREATED)
    Book create(@Input Book book) {
        return books.save(book);
    }
}
