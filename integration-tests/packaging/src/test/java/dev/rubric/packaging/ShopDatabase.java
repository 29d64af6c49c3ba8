package dev.rubric.packaging;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** A database with the tables of the generated classes, and a factory on it. */
abstract class ShopDatabase {
    static TestDatabase database;
    static EntityManagerFactory factory;

    final Records records = Records.of(factory);
    final Schemas schemas = records.schemas();

    @BeforeAll
    static void start() {
        database = TestDatabase.create();
        database.execute(Migrations.sql(Schemas.fromClasspath()));
        factory = new PersistenceConfiguration("views")
                .property(PersistenceConfiguration.JDBC_URL, database.url())
                .createEntityManagerFactory();
    }

    @AfterAll
    static void stop() {
        factory.close();
        database.close();
    }
}
