package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.tests.repositories.model.Copy;
import dev.rubric.tests.repositories.model.Genre;
import dev.rubric.tests.repositories.model.Gift;
import dev.rubric.tests.repositories.model.Purchase;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

class OtherSchemasTest extends Shelves {
    @Test
    void unionsArraysAndLinksAreQueried(@Autowired Copies copies) {
        Instant noon = Instant.parse("2026-01-01T12:00:00Z");
        Gift gift = Gift.builder(schemas).donor("Eve").build();
        Copy given = copies.save(Copy.builder(schemas)
                .source(gift)
                .marks(List.of("torn"))
                .genres(List.of(Genre.SCI_FI))
                .shelved(noon)
                .readers(List.of(901L, 904L))
                .build());
        Copy bought = copies.save(Copy.builder(schemas)
                .source(Purchase.builder(schemas).paid(new BigDecimal("9.5")).build())
                .marks(List.of())
                .shelved(noon.plusSeconds(1))
                .build());
        try {
            assertThat(List.of(
                            copies.countBySourceDonorIgnoreCase("EVE"),
                            copies.countBySourcePaidLessThan(10),
                            copies.countBySource(gift),
                            copies.countByMarksIsEmpty(),
                            copies.countByMarksContaining("torn"),
                            copies.countByGenresContaining(Genre.SCI_FI),
                            copies.countByReadersNameAndReadersActiveTrue("Ada"),
                            copies.countByShelvedBefore(Optional.of(bought.shelved()))))
                    .containsExactly(1L, 1L, 1L, 1L, 1L, 1L, 1L, 1L);
            assertThat(copies.countByReadersNameAndReadersActiveTrue("Dee")).isZero();
            assertThat(copies.lastShelved()).isEqualTo(bought.shelved());
            assertThat(copies.idsSince(noon)).containsExactly(bought.id());
            assertThat(copies.idsSince(null)).hasSize(2);
            Window<Copy> first = copies.findAllByOrderByShelvedDesc(ScrollPosition.keyset(), Limit.of(1));
            assertThat(copies.findAllByOrderByShelvedDesc(first.positionAt(0), Limit.of(1)))
                    .extracting(Copy::id)
                    .containsExactly(given.id());
        } finally {
            copies.deleteAll();
        }
    }

    @Test
    void aViewWithoutAKeyKeepsItsDuplicates(@Autowired Guests guests) {
        database.execute("insert into visit values (1, 'Eve'), (2, 'Eve'), (3, 'Al'), (4, null)");

        assertThat(guests.findByGuestStartingWith("E", PageRequest.of(0, 1)).getTotalElements())
                .isEqualTo(2);
        assertThat(guests.named("Eve")).hasSize(2);
    }
}
