package dev.rubric.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual honest: its Java is compiled somewhere, its schemas load, and its links lead somewhere. */
class DocsTest {
    private static final String SOURCES =
            filesEndingIn(".java").stream().map(file -> compact(read(file))).collect(Collectors.joining("\n"));

    static List<Path> pages() {
        return filesEndingIn(".md");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void javaExamplesStandInCompiledSource(Path page) {
        assertThat(matches(page, "(?s)```java\n(.*?)```").filter(example -> !SOURCES.contains(compact(example))))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void schemaExamplesLoad(Path page) {
        assertThat(matches(page, "(?s)```schema\n(.*?)```"))
                .allSatisfy(example -> assertThat(Schemas.parse(example).all()).isNotEmpty());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) {
        assertThat(matches(page, "]\\((?!https?:)([^)\\s]+)\\)")).allSatisfy(link -> {
            String[] parts = link.split("#", -1);
            Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
            assertThat(target).exists();
            if (parts.length > 1) {
                assertThat(matches(target, "(?m)^#+ (.*)").map(DocsTest::anchor))
                        .as(link)
                        .contains(parts[1]);
            }
        });
    }

    private static String anchor(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
    }

    /** The formatter wraps lines as it likes, so white space does not count. */
    private static String compact(String code) {
        return code.replaceAll("\\s+", "");
    }

    private static Stream<String> matches(Path page, String regex) {
        return Pattern.compile(regex).matcher(read(page)).results().map(match -> match.group(1));
    }

    private static List<Path> filesEndingIn(String ending) {
        Path root = Checkout.root();
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .filter(file -> !root.relativize(file).toString().matches(".*\\b(target|node_modules)\\b.*"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
