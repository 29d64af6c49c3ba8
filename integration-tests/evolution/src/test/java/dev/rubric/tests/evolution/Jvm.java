package dev.rubric.tests.evolution;

import dev.rubric.liquibase.Migrations;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.ds.PGSimpleDataSource;

/** Starts another JVM. As a program, it migrates: its arguments are a changelog folder and a JDBC URL. */
final class Jvm {

    private Jvm() {}

    public static void main(String[] arguments) {
        PGSimpleDataSource database = new PGSimpleDataSource();
        database.setUrl(arguments[1]);
        Migrations.in(Path.of(arguments[0])).migrate(database);
    }

    static Process migrating(Project project) throws IOException {
        return start(
                System.getProperty("java.class.path"),
                List.of(Jvm.class.getName(), project.folder.toString(), project.database.url()));
    }

    static Process start(String classPath, List<String> arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command =
                new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath));
        command.addAll(arguments);
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }
}
