package com.example.library;

import com.example.library.model.Author;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.spring.Input;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

@Controller
class AuthorController {
    private final Schemas schemas;
    private final Authors authors;

    AuthorController(Schemas schemas, Authors authors) {
        this.schemas = schemas;
        this.authors = authors;
    }

    @GetMapping("/")
    String list(Model model) {
        model.addAttribute("authors", authors.findAllByOrderByName());
        return "authors";
    }

    @GetMapping("/authors/new")
    String blank(Model model) {
        model.addAttribute("form", Form.of(schemas.get("Author")));
        return "form";
    }

    @PostMapping("/authors/new")
    String create(@Input("Author") Form posted, Model model) {
        Form form = posted.save(Author::of, authors::save);
        model.addAttribute("form", form);
        return form.isValid() ? "redirect:/" : "form";
    }
}
