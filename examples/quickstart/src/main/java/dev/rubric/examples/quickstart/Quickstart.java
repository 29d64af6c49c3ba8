package dev.rubric.examples.quickstart;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.files.ReadOptions;
import dev.rubric.files.RecordReader;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Migrates, validates, persists, imports and queries, all from {@code schemas/library.schema}. */
public final class Quickstart {
    private Quickstart() {}

    public static void main(String[] arguments) {
        Logger.getLogger("").setLevel(Level.SEVERE);

        // Any PostgreSQL DataSource will do. This one needs no installing, and keeps its data in .rubric.
        try (EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(".rubric"))) {
            // The changelog was written by `rubric make library`.
            List<String> applied = Migrations.onClasspath("db/changelog").migrate(database.dataSource());
            System.out.println("1. Migrate: " + (applied.isEmpty() ? "already up to date" : "applied " + applied));

            Map<String, Object> settings = Map.of("jakarta.persistence.nonJtaDataSource", database.dataSource());
            try (EntityManagerFactory factory = Persistence.createEntityManagerFactory("library", settings);
                    EntityManager em = factory.createEntityManager()) {
                tour(em);
            }
        }
    }

    private static void tour(EntityManager em) {
        Records records = Records.of(em);
        Schema author = records.schemas().get("Author");
        Schema book = records.schemas().get("Book");
        // Each run starts afresh. An author's books go with her.
        records.transaction(() -> em.createQuery("delete from Author").executeUpdate());

        System.out.println("2. Validate: bad input gives errors, not an exception");
        show(author.record(Map.of("email", "ada at example.com")).validate().errorList());

        System.out.println("3. Persist through the EntityManager");
        SchemaRecord input = author.parse(Map.of("name", "Ada Lovelace", "email", " Ada@Example.com "));
        em.getTransaction().begin();
        em.persist(input);
        em.getTransaction().commit();
        SchemaRecord ada = records.find(input).orElseThrow();
        System.out.println("   " + ada.toJson());

        System.out.println("4. Import books.csv, with its semicolons, decimal commas and day-first dates");
        List<SchemaRecord> rows = new ArrayList<>();
        // Partial, since the file has no column for the author.
        try (RecordReader file = RecordReader.open(
                book, Path.of("books.csv"), ReadOptions.defaults().partial())) {
            file.forEach(row -> rows.add(row.set("authorId", ada.get("id"))));
        }
        System.out.println("   " + records.store("Book").upsert(rows, "isbn").inserted() + " inserted");

        System.out.println("5. A duplicate comes back from the database as a field error");
        try {
            records.store("Author").insert(Map.of("name", "Another Ada", "email", "ada@example.com"));
        } catch (InvalidRecordException refused) {
            show(refused.errors());
        }

        System.out.println("6. Follow a relation: the books of " + ada.get("name"));
        for (SchemaRecord hers : ada.many("books")) {
            System.out.println(
                    "   " + hers.get("publishedOn") + "  " + hers.get("title") + ", " + hers.format("price"));
        }
    }

    private static void show(List<ValidationError> errors) {
        for (ValidationError error : errors) {
            System.out.println("   " + error.field() + " " + error.code() + ": " + error.message());
        }
    }
}
