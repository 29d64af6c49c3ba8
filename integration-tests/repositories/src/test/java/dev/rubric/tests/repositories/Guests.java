package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Query;
import dev.rubric.tests.repositories.model.Guest;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.repository.Repository;

interface Guests extends Repository<Guest, Void> {
    Page<Guest> findByGuestStartingWith(String prefix, Pageable pageable);

    @Query("select g from Guest g where g.guest = ?1")
    List<Guest> named(String name);
}
