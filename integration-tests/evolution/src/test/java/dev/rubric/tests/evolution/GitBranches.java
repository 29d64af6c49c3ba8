package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A Git repository around a changelog folder, whose branches each start from the first commit. */
final class GitBranches {
    private final Path folder;

    /** Commits what the folder holds as {@code main}. */
    GitBranches(Path folder) throws Exception {
        this.folder = folder;
        git("init", "--quiet", "--initial-branch=main");
        commit();
    }

    /** Makes a file for each of the schemas on a new branch, and stays there. */
    void branch(String name, String... schemas) throws Exception {
        git("checkout", "--quiet", "-b", name, "main");
        for (String text : schemas) {
            Migrations.in(folder)
                    .make(name, Schemas.parse(text), Project.SCRATCH.dataSource(), Risk.LOSSY, Risk.DESTRUCTIVE);
        }
        commit();
    }

    /** Merges the other branches into the first, keeping every include line. */
    void merge(String first, String... others) throws Exception {
        git("checkout", "--quiet", first);
        Files.writeString(folder.resolve(".git/info/attributes"), "db.changelog-master.xml merge=union\n");
        for (String other : others) {
            git("merge", "--quiet", "--no-edit", other);
        }
    }

    /** Release 0.1.0 did not name a file's parents in its snapshot. */
    void forgetParents() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".snapshot")).toList()) {
                Files.writeString(file, Files.readString(file).replaceFirst("// Made after: .*\n", ""));
            }
        }
    }

    private void commit() throws Exception {
        git("add", "--all");
        git("commit", "--quiet", "--allow-empty", "--message=change");
    }

    private void git(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
