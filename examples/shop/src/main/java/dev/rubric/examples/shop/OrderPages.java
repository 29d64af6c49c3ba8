package dev.rubric.examples.shop;

import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.examples.shop.model.Cart;
import dev.rubric.examples.shop.model.Customer;
import dev.rubric.examples.shop.model.Order;
import dev.rubric.examples.shop.model.Product;
import dev.rubric.forms.Form;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewQuery;
import dev.rubric.spring.Input;
import dev.rubric.spring.Pages;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableDefault;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
class OrderPages {
    private static final int CUSTOMERS_OFFERED = 200;

    private final Records records;
    private final Checkout checkout;
    private final Ledger ledger;

    OrderPages(Records records, Checkout checkout, Ledger ledger) {
        this.records = records;
        this.checkout = checkout;
        this.ledger = ledger;
    }

    @GetMapping("/")
    String home() {
        return "redirect:/customers";
    }

    @GetMapping("/orders")
    String list(@PageableDefault(sort = "id", direction = Sort.Direction.DESC) Pageable pageable, Model model) {
        model.addAttribute("page", Pages.of(records.store("Order").includes("customer", "lines.product"), pageable));
        model.addAttribute("takings", ledger.takings());
        return "orders";
    }

    @GetMapping("/checkout")
    ModelAndView blank() {
        return page(Form.of(records.schemas().get("Cart")), HttpStatus.OK);
    }

    @PostMapping("/checkout")
    ModelAndView place(@Input("Cart") Form cart, RedirectAttributes redirect) {
        Form form = cart.save(record -> checkout.place(Cart.of(record)).record());
        if (!form.isValid()) {
            return page(form, HttpStatus.BAD_REQUEST);
        }
        redirect.addFlashAttribute("notice", "Order " + form.record().get("id") + " was placed.");
        return new ModelAndView("redirect:/orders");
    }

    @GetMapping("/orders/{id}/edit")
    ModelAndView edit(@PathVariable long id) {
        return editPage(Form.of(find(id)), HttpStatus.OK);
    }

    @PostMapping("/orders/{id}/edit")
    ModelAndView amend(@PathVariable long id, @Input("Order") Form posted, RedirectAttributes redirect) {
        SchemaRecord stored = find(id);
        // Any field can be posted, and an order stays with its customer.
        Form edited = posted.editing(stored).with("customerId", stored.get("customerId"));
        Form form = edited.save(Order::of, order -> checkout.amend(Order.of(stored), order));
        if (ErrorCodes.STALE.equals(form.record().errorCode("version"))) {
            // What was typed stays, under the present version, with any line that the other person added.
            SchemaRecord theirs = find(id);
            Form again = posted.editing(theirs).with("version", theirs.get("version"));
            return editPage(again, HttpStatus.CONFLICT).addObject("theirs", theirs);
        } else if (!form.isValid()) {
            return editPage(form, form.isDraft() ? HttpStatus.OK : HttpStatus.BAD_REQUEST);
        }
        redirect.addFlashAttribute("notice", "Order " + id + " was saved.");
        return new ModelAndView("redirect:/orders");
    }

    private SchemaRecord find(long id) {
        return records.store("Order")
                .includes("lines.product")
                .find(id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such order"));
    }

    private ModelAndView editPage(Form form, HttpStatus status) {
        Form offered = form.withOptions("lines.productId", labels(Product.store(records)));
        return new ModelAndView("order", Map.of("form", offered), status);
    }

    private static Map<Object, String> labels(ViewQuery<Product, Long> products) {
        Map<Object, String> labels = new LinkedHashMap<>();
        products.orderBy(Product.NAME.asc())
                .all()
                .forEach(product -> labels.put(
                        product.id(), product.name() + ", " + product.record().format("price")));
        return labels;
    }

    private ModelAndView page(Form form, HttpStatus status) {
        Map<Object, String> customers = new LinkedHashMap<>();
        Customer.store(records)
                .orderBy(Customer.ID.desc())
                .limit(CUSTOMERS_OFFERED)
                .all()
                .forEach(customer -> customers.put(customer.id(), customer.name() + " (" + customer.email() + ")"));
        Map<Object, String> products = labels(Product.store(records).where(Product.ON_SALE.eq(true)));
        Form offered = form.withOptions("customerId", customers).withOptions("items.productId", products);
        return new ModelAndView("checkout", Map.of("form", offered, "hasCustomers", !customers.isEmpty()), status);
    }
}
