package dev.rubric.examples.shop;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import dev.rubric.spring.Output;
import dev.rubric.spring.Pages;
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
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/customers")
class CustomerApi {
    private final RecordStore customers;

    CustomerApi(Records records) {
        this.customers = records.store("Customer");
    }

    @PostMapping
    @Output("Customer")
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<SchemaRecord> create(@Input("Customer") SchemaRecord customer) {
        SchemaRecord saved = customers.insert(customer);
        return ResponseEntity.created(URI.create("/api/customers/" + saved.get("id")))
                .body(saved);
    }

    @GetMapping
    @Output("Customer")
    PagedModel<SchemaRecord> list(
            @ParameterObject @PageableDefault(sort = "id", direction = Sort.Direction.DESC) Pageable pageable) {
        return new PagedModel<>(Pages.of(customers, pageable));
    }

    @GetMapping("/{id}")
    @Output("Customer")
    SchemaRecord read(@PathVariable long id) {
        return customers.find(id).orElseThrow(CustomerApi::notFound);
    }

    @PatchMapping("/{id}")
    @Output("Customer")
    SchemaRecord update(@PathVariable long id, @Input(value = "Customer", partial = true) SchemaRecord changes) {
        return customers.update(read(id).update(changes)).orElseThrow(CustomerApi::notFound);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id) {
        if (customers.deleteByKey(id) == 0) {
            throw notFound();
        }
    }

    private static ResponseStatusException notFound() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such customer");
    }
}
