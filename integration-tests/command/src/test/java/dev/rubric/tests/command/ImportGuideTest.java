package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.files.FileFormat;
import dev.rubric.files.RecordReader;
import dev.rubric.files.RecordWriter;
import dev.rubric.files.UnreadableFileException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files with a store, as the import guide shows it. */
class ImportGuideTest {
    private final Schemas schemas =
            Schemas.parse("@schema Customer { id: int, email: email(required, unique), since: date }");
    private final Schema customer = schemas.get("Customer");

    @Test
    void aFileIsSavedWholeOrReportedByLine(@TempDir Path folder) throws IOException {
        try (TestDatabase database = TestDatabase.create();
                EntityManagerFactory factory = new PersistenceConfiguration("guide")
                        .property("jakarta.persistence.nonJtaDataSource", database.dataSource())
                        .property(Records.SCHEMAS, schemas)
                        .createEntityManagerFactory()) {
            database.execute(Migrations.sql(schemas));
            RecordStore customers = Records.of(factory).store("Customer");
            Path file = folder.resolve("customers.csv");

            assertThat(load(customers, Files.writeString(file, "email\nbo@example.com\n\nnobody\n")))
                    .singleElement()
                    .asString()
                    .startsWith("line 4: ");
            assertThat(load(customers, Files.writeString(file, "email,since\nbo@example.com,1/2/2024\n")))
                    .singleElement()
                    .asString()
                    .contains("ambiguous");
            assertThat(load(customers, Files.writeString(file, "ID;Email;Since\n7;ada@example.com;25.03.2024\n")))
                    .isEmpty();

            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try (RecordWriter writer = RecordWriter.open(customer, FileFormat.CSV, out)) {
                customers.all().forEach(writer::write);
            }
            assertThat(out.toString(StandardCharsets.UTF_8))
                    .isEqualTo("id,email,since\n7,ada@example.com,2024-03-25\n");
        }
    }

    private List<String> load(RecordStore customers, Path file) {
        List<String> problems = new ArrayList<>();
        try (RecordReader reader = RecordReader.open(customer, file)) {
            try {
                customers.upsert(reader, "email");
            } catch (InvalidRecordException refused) {
                for (ValidationError error : refused.errors()) {
                    problems.add("line " + reader.line(error.row()) + ": " + error.message());
                }
            }
            problems.addAll(reader.warnings());
        } catch (UnreadableFileException unreadable) {
            problems.add(unreadable.getMessage());
        }
        return problems;
    }
}
