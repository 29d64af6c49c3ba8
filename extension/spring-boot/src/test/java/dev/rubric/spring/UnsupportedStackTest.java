package dev.rubric.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.entity.HibernateVersion;
import dev.rubric.spring.internal.startup.BootVersion;
import jakarta.persistence.PersistenceConfiguration;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.service.spi.ServiceContributor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.core.io.support.SpringFactoriesLoader;

class UnsupportedStackTest {
    @Test
    void anOlderBootIsToldWhatRubricNeeds() {
        assertThatThrownBy(() -> BootVersion.require("3.5.7"))
                .hasMessageContainingAll("Rubric needs Spring Boot 4.0 to 4.2", "3.5.7");
        assertThatCode(() -> BootVersion.require("4.0.0")).doesNotThrowAnyException();
        assertThat(SpringFactoriesLoader.forDefaultResourceLocation().load(ApplicationContextInitializer.class))
                .hasAtLeastOneElementOfType(BootVersion.class);
    }

    @Test
    void soIsAnOlderHibernateBeforeAnyOtherServiceRuns() {
        assertThatThrownBy(() -> HibernateVersion.require("6.6.33.Final"))
                .hasMessageContainingAll("Rubric needs Hibernate ORM 7.", "6.6.33.Final");
        assertThatThrownBy(() -> HibernateVersion.require("7.1.8.Final")).hasMessageContaining("hibernate.version");
        assertThatThrownBy(() -> HibernateVersion.requireForTenants("7.3.0.Final"))
                .hasMessageContaining("7.4 for @tenant, @history");
        assertThatCode(() -> List.of("7.2.0.Final", "7.10.0.Final", "[WORKING]").forEach(HibernateVersion::require))
                .doesNotThrowAnyException();
        assertThat(ServiceLoader.load(ServiceContributor.class).stream()
                        .map(service -> service.type().getName())
                        .filter(name -> name.startsWith("dev.rubric")))
                .startsWith(HibernateVersion.class.getName());
    }

    /** Hibernate is told the product, so nothing connects. */
    @ParameterizedTest
    @CsvSource({"MariaDB,1", "H2,0", "PostgreSQL,0"})
    void anotherDatabaseGetsAWarning(String product, int count) {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger("dev.rubric.jpa");
        Level before = log.getLevel();
        log.setLevel(Level.WARNING);
        log.setFilter(entry -> !warnings.add(entry.getMessage()));
        try {
            new PersistenceConfiguration("elsewhere")
                    .property(Records.SCHEMAS, Schemas.parse("@schema Book { id: int, name: string }"))
                    .property("jakarta.persistence.database-product-name", product)
                    .property("hibernate.boot.allow_jdbc_metadata_access", "false")
                    .createEntityManagerFactory()
                    .close();
        } finally {
            log.setFilter(null);
            log.setLevel(before);
        }
        assertThat(warnings)
                .hasSize(count)
                .allSatisfy(warning -> assertThat(warning).contains("PostgreSQL, and H2 in tests", "MariaDB"));
    }
}
