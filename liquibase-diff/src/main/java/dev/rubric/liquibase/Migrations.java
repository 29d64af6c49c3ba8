package dev.rubric.liquibase;

import dev.rubric.Schemas;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;

public final class Migrations {
    private Migrations() {}

    public static Migrations in(Path folder) {
        return new Migrations();
    }

    public static Migrations onClasspath(String folder) {
        return new Migrations();
    }

    public static Migrations onClasspath(String folder, ClassLoader loader) {
        return new Migrations();
    }

    public static String sql(Schemas schemas) {
        return Planner.createAll(schemas);
    }

    public static String introspect(DataSource database) {
        throw new UnsupportedOperationException();
    }

    public boolean exists() {
        throw new UnsupportedOperationException();
    }

    public Plan plan(Schemas schemas, DataSource database) {
        throw new UnsupportedOperationException();
    }

    public Optional<Migration> make(String name, Schemas schemas, DataSource scratch, Risk... allowed) {
        throw new UnsupportedOperationException();
    }

    public List<String> migrate(DataSource database) {
        throw new UnsupportedOperationException();
    }

    public Status status(Schemas schemas, DataSource database) {
        throw new UnsupportedOperationException();
    }
}
