package dev.rubric.tests.repositories;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class Visit {
    @Id
    Long id;

    String guest;

    Visit() {}

    Visit(long id, String guest) {
        this.id = id;
        this.guest = guest;
    }
}
