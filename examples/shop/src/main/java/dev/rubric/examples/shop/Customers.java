package dev.rubric.examples.shop;

import dev.rubric.examples.shop.model.Customer;
import dev.rubric.spring.data.RubricRepository;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;

interface Customers extends RubricRepository<Customer, Long> {
    Page<Customer> findByNameContainingIgnoreCase(String name, Pageable pageable);
}
