package dev.rubric.tests.repositories;

import org.springframework.data.repository.CrudRepository;

/** Nothing but its entity says that this one is JPA's. */
interface Visits extends CrudRepository<Visit, Long> {
    long countByGuest(String guest);
}
