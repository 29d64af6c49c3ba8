package com.example.library;

import dev.rubric.embedded.EmbeddedDatabase;
import java.nio.file.Path;
import java.util.Map;
import org.springframework.boot.builder.SpringApplicationBuilder;

public class LocalLibrary {
    public static void main(String[] args) {
        EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(".rubric"));
        new SpringApplicationBuilder(LibraryApplication.class)
                .properties(Map.of(
                        "spring.datasource.url", database.url(),
                        "spring.datasource.username", database.user(),
                        "spring.datasource.password", database.password()))
                .run(args);
    }
}
