package dev.rubric.examples.shop;

import dev.rubric.forms.Form;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import dev.rubric.spring.Pages;
import java.util.Map;
import org.springframework.data.domain.Pageable;
import org.springframework.data.web.PageableDefault;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/products")
class ProductPages {
    private final RecordStore products;

    ProductPages(Records records) {
        this.products = records.store("Product");
    }

    @GetMapping
    String list(@PageableDefault(sort = "name") Pageable pageable, Model model) {
        model.addAttribute("page", Pages.of(products, pageable));
        return "products";
    }

    @GetMapping("/new")
    ModelAndView blank() {
        return new ModelAndView("product", "form", Form.of(products.schema()));
    }

    @PostMapping
    ModelAndView create(@Input("Product") Form posted, RedirectAttributes redirect) {
        Form form = posted.save(products::insert);
        if (!form.isValid()) {
            return new ModelAndView("product", Map.of("form", form), HttpStatus.BAD_REQUEST);
        }
        redirect.addFlashAttribute("notice", form.record().get("name") + " was added.");
        return new ModelAndView("redirect:/products");
    }
}
