package dev.rubric.examples.tutorial;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.Immutable;

@Entity
@Immutable
@Table(name = "customer")
public class CustomerRef {
    @Id
    Long id;

    String name;
}
