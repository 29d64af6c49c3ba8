package dev.rubric.orchard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.test.AutoConfigurePostgres;
import java.sql.Connection;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.transaction.TestTransaction;

class DataSliceTest {
    @DataJpaTest(showSql = false)
    abstract static class OnAnyDatabase {
        @Autowired
        ApplicationContext context;

        @Autowired
        JdbcTemplate jdbc;

        RecordStore trees;

        @BeforeEach
        void findStore(@Autowired Records records) {
            trees = records.store("Tree");
        }

        String product() {
            return jdbc.execute(
                    (Connection connection) -> connection.getMetaData().getDatabaseProductName());
        }

        @Test
        void writesAreRolledBackWithTheTest() {
            trees.insert(Map.of("name", "Apple"));
            assertThat(trees.where("name", "Apple").count()).isEqualTo(1);

            TestTransaction.end();
            assertThat(trees.where("name", "Apple").count()).isZero();
        }

        @Test
        void aDuplicateIsAnErrorOnItsField() {
            trees.insert(Map.of("name", "Pear"));
            assertThatThrownBy(() -> trees.insert(Map.of("name", "Pear")))
                    .isInstanceOf(InvalidRecordException.class)
                    .hasMessageContaining("name UNIQUE");
        }

        @Test
        void customizersAreScannedAndControllersAreNot() {
            assertThatThrownBy(() -> trees.insert(Map.of("name", "Nettle"))).hasMessageContaining("name WEED");
            assertThat(context.getBeanNamesForType(TreeController.class)).isEmpty();
        }
    }

    @Nested
    class OnH2 extends OnAnyDatabase {
        @Test
        void bootReplacesTheDatabase() {
            assertThat(product()).isEqualTo("H2");
        }
    }

    @Nested
    @AutoConfigurePostgres
    class OnPostgres extends OnAnyDatabase {
        @Test
        void theChangelogMadeTheTables() {
            assertThat(product()).isEqualTo("PostgreSQL");
            assertThat(jdbc.queryForList("select filename from databasechangelog", String.class))
                    .isNotEmpty()
                    .allMatch(file -> file.endsWith("0001-init.xml"));
        }

        @Nested
        class Inside {
            @Test
            void aNestedTestSharesTheDatabase(@Autowired JdbcTemplate inner) {
                assertThat(inner).isSameAs(jdbc);
            }
        }
    }
}
