package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.repositories.model.Author;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jdbc.test.autoconfigure.AutoConfigureTestDatabase;

@DataJpaTest(showSql = false)
@AutoConfigureTestDatabase(replace = AutoConfigureTestDatabase.Replace.NONE)
class SliceTest {
    @Test
    void bothKindsOfRepositoryJoinTheTestsTransaction(
            @Autowired Authors authors,
            @Autowired Visits visits,
            @Autowired Schemas schemas,
            @Autowired TestDatabase database) {
        authors.save(
                Author.builder(schemas).name("Eve").email("eve@example.com").build());
        visits.save(new Visit(1, "Eve"));

        assertThat(authors.findByEmailIgnoreCase("EVE@example.com")).isPresent();
        assertThat(visits.countByGuest("Eve")).isEqualTo(1);
        assertThat(database.value("select count(*) from authors")).isEqualTo(0L);
    }
}
