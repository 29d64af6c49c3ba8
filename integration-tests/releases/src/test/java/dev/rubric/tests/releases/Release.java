package dev.rubric.tests.releases;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** The fixtures that one release wrote. */
record Release(Path folder) {
    /** One entity's exported rows. */
    record Export(String entity, Path file) {}

    static List<Release> all() throws IOException {
        return filesIn(Checkout.root().resolve("integration-tests/releases/fixtures")).stream()
                .map(Release::new)
                .toList();
    }

    String read(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    /** In an order in which rows refer only to those before them. */
    List<Export> exports(String format) throws IOException {
        return filesIn(folder.resolve("exports")).stream()
                .filter(file -> file.toString().endsWith("." + format))
                .map(file -> new Export(file.getFileName().toString().replaceAll("^\\d+-|\\..*", ""), file))
                .toList();
    }

    /** Copies a folder of fixtures. A file that is there already keeps its owner and its permissions. */
    void copy(String from, Path to) throws IOException {
        Path source = folder.resolve(from);
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = to.resolve(source.relativize(file));
                Files.createDirectories(target.getParent());
                Files.write(
                        target,
                        Files.readAllBytes(file),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.TRUNCATE_EXISTING);
            }
        }
    }

    /** Makes a folder hold the release's schemas and changelogs. */
    void copyProject(Path to) throws IOException {
        copy("schemas", to.resolve("schemas"));
        copy("db", to.resolve("db"));
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
