package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.tests.repositories.model.Author;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.PageRequest;

/** It fails too if a repository starts Hibernate before the bean post-processors exist. */
class ObservedCallsTest {
    @Test
    void aRepositoryReportsTheStoreCallsThatItMakes() {
        List<String> seen = new ArrayList<>();
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return "rubric.store".equals(context.getName());
            }

            @Override
            public void onStop(Observation.Context context) {
                seen.add(context.getContextualName());
            }
        });
        try (ConfigurableApplicationContext library = new SpringApplicationBuilder(Library.class)
                .web(WebApplicationType.NONE)
                .initializers(context -> context.getBeanFactory().registerSingleton("observations", registry))
                .run()) {
            Authors authors = library.getBean(Authors.class);
            authors.save(
                    Author.builder(library.getBean(Schemas.class)).name("Ada").build());
            authors.findByNameStartingWith("A", PageRequest.of(0, 1));
            authors.ofThickBooks(1);
            try (Stream<Author> active = authors.streamByActiveTrueOrderByNameDesc()) {
                assertThat(active.toList()).hasSize(1);
            }
        }
        assertThat(seen).containsExactly("insert Author", "all Author", "count Author", "all Author", "stream Author");
    }
}
