package dev.rubric.testing;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Places that tests read, found from the root of the checkout. */
public final class Checkout {
    private Checkout() {}

    /** The folder that holds the root {@code pom.xml}. */
    public static Path root() {
        Path folder = Path.of(System.getProperty("rubric.checkout", "")).toAbsolutePath();
        while (!Files.exists(folder.resolve("mvnw"))) {
            folder = requireNonNull(folder.getParent(), "Run the tests from inside the checkout");
        }
        return folder;
    }

    /** Optional test data in {@code shared}, beside the checkout. Skips the calling test where it is absent. */
    public static Path shared(String name) {
        Path path = root().resolveSibling("shared").resolve(name);
        assumeTrue(Files.exists(path), () -> "No test data at " + path);
        return path;
    }
}
