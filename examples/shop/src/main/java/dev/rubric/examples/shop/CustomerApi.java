package dev.rubric.examples.shop;

import dev.rubric.examples.shop.model.Customer;
import dev.rubric.spring.Input;
import java.net.URI;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.web.PageableDefault;
import org.springframework.data.web.PagedModel;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/customers")
class CustomerApi {
    private final Customers customers;

    CustomerApi(Customers customers) {
        this.customers = customers;
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<Customer> create(@Input Customer customer) {
        Customer saved = customers.save(customer);
        return ResponseEntity.created(URI.create("/api/customers/" + saved.id()))
                .body(saved);
    }

    @GetMapping
    PagedModel<Customer> list(
            @RequestParam(defaultValue = "") String name,
            @ParameterObject @PageableDefault(sort = "id", direction = Sort.Direction.DESC) Pageable pageable) {
        return new PagedModel<>(customers.findByNameContainingIgnoreCase(name, pageable));
    }

    @GetMapping("/{id}")
    Customer read(@PathVariable long id) {
        return customers.findById(id).orElseThrow(MissingCustomerException::new);
    }

    @PatchMapping("/{id}")
    Customer update(@PathVariable long id, @Input(partial = true) Customer changes) {
        return customers.save(Customer.of(read(id).record().update(changes.record())));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id) {
        customers.delete(read(id));
    }
}
