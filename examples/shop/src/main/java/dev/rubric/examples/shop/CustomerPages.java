package dev.rubric.examples.shop;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.forms.Form;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import dev.rubric.spring.Pages;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableDefault;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/customers")
class CustomerPages {
    private final RecordStore customers;

    CustomerPages(Records records) {
        this.customers = records.store("Customer");
    }

    @GetMapping
    String list(
            @PageableDefault(sort = "id", direction = Sort.Direction.DESC) Pageable pageable,
            @RequestParam(defaultValue = "false") boolean deleted,
            Model model) {
        model.addAttribute("page", Pages.of(deleted ? customers.onlyDeleted() : customers, pageable));
        model.addAttribute("deleted", deleted);
        return "customers";
    }

    @GetMapping("/new")
    ModelAndView blank() {
        return page(Form.of(customers.schema()), HttpStatus.OK);
    }

    @PostMapping({"", "/new"})
    ModelAndView create(@Input("Customer") Form posted, RedirectAttributes redirect) {
        Form form = posted.save(customers::insert);
        return form.isValid() ? done(form.record(), "was added", redirect) : page(form, HttpStatus.BAD_REQUEST);
    }

    @GetMapping("/{id}/edit")
    ModelAndView edit(@PathVariable long id) {
        return page(Form.of(find(id)), HttpStatus.OK);
    }

    @PostMapping("/{id}/edit")
    ModelAndView update(@PathVariable long id, @Input("Customer") Form posted, RedirectAttributes redirect) {
        Form edited = posted.editing(find(id));
        Form form = edited.save(customer -> customers.update(customer).orElseThrow(MissingCustomerException::new));
        if (!ErrorCodes.STALE.equals(form.record().errorCode("version"))) {
            return form.isValid() ? done(form.record(), "was saved", redirect) : page(form, HttpStatus.BAD_REQUEST);
        }
        // What was typed stays, under the present version, beside what the other person saved.
        SchemaRecord theirs = find(id);
        List<String> differences = theirs.schema().visibleFields().stream()
                .filter(field -> !List.of("version", "updatedAt", "updatedBy").contains(field))
                .filter(field ->
                        !Objects.equals(theirs.get(field), edited.record().get(field)))
                .toList();
        return page(edited.with("version", theirs.get("version")), HttpStatus.CONFLICT)
                .addObject("theirs", theirs)
                .addObject("differences", differences);
    }

    @PostMapping("/{id}/delete")
    ModelAndView delete(@PathVariable long id, RedirectAttributes redirect) {
        SchemaRecord customer = find(id);
        customers.deleteByKey(id);
        redirect.addFlashAttribute("undo", id);
        return done(customer, "was deleted", redirect);
    }

    @PostMapping("/{id}/restore")
    ModelAndView restore(@PathVariable long id, RedirectAttributes redirect) {
        try {
            return done(
                    customers.restore(Map.of("id", id)).orElseThrow(MissingCustomerException::new),
                    "was restored",
                    redirect);
        } catch (InvalidRecordException refused) {
            redirect.addFlashAttribute(
                    "problem",
                    "That customer cannot be restored: "
                            + refused.errors().get(0).message() + ".");
            return new ModelAndView("redirect:/customers?deleted=true");
        }
    }

    private static ModelAndView page(Form form, HttpStatus status) {
        return new ModelAndView("customer", Map.of("form", form), status);
    }

    private static ModelAndView done(SchemaRecord customer, String what, RedirectAttributes redirect) {
        redirect.addFlashAttribute("notice", customer.get("name") + " " + what + ".");
        return new ModelAndView("redirect:/customers");
    }

    private SchemaRecord find(long id) {
        return customers.find(id).orElseThrow(MissingCustomerException::new);
    }
}
