package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.repositories.model.Acquisition;
import dev.rubric.tests.repositories.model.Copy;
import dev.rubric.tests.repositories.model.Genre;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

interface Copies extends RubricRepository<Copy, UUID> {
    long countBySourceDonorIgnoreCase(String donor);

    long countBySourcePaidLessThan(int paid);

    long countBySource(Acquisition source);

    long countByMarksIsEmpty();

    long countByMarksContaining(String mark);

    long countByGenresContaining(Genre genre);

    long countByReadersNameAndReadersActiveTrue(String name);

    long countByShelvedBefore(Optional<Instant> instant);

    Window<Copy> findAllByOrderByShelvedDesc(ScrollPosition position, Limit limit);

    @Query("select max(c.shelved) from Copy c")
    Instant lastShelved();

    @Query("select c.id from Copy c where :since is null or c.shelved > :since")
    Set<UUID> idsSince(Instant since);
}
