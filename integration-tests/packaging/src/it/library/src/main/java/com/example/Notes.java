package com.example;

import com.example.model.Note;
import dev.rubric.jpa.Records;
import jakarta.persistence.PersistenceConfiguration;

public class Notes {
    public static void main(String[] arguments) {
        try (var factory = new PersistenceConfiguration("notes")
                .property(PersistenceConfiguration.JDBC_URL, System.getenv("RUBRIC_DB_URL"))
                .createEntityManagerFactory()) {
            Records records = Records.of(factory);
            var notes = Note.store(records);
            notes.insert(Note.builder(records.schemas()).title("Hello").build());
            System.out.println(notes.where(Note.TITLE.startsWith("He")).all());
        }
    }
}
