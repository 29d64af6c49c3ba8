package dev.rubric.liquibase.internal.changelog;

import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import liquibase.changelog.DatabaseChangeLog;

/** Numbers and writes the files of a changelog on disk. */
public record ChangelogFolder(Path path) {
    private static final int LONGEST_NAME = 100;
    private static final Pattern NUMBERED = Pattern.compile("\\d+[-_.].*\\b(xml|sql|ya?ml|json)");
    private static final Pattern HAS_CHANGE_SETS =
            Pattern.compile("<changeSet\\b|\\bchangeSet\"?\\s*:|(?im:^--\\s*changeset\\b)");

    private List<String> numberedFiles() throws IOException {
        if (Files.notExists(path)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString())
                    .filter(NUMBERED.asMatchPredicate())
                    .sorted()
                    .toList();
        }
    }

    /** A name as part of a file's: only what is safe in any file system, URL and XML attribute. */
    public static String slug(String name) {
        String slug = Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9_]+", "-")
                .replaceAll("^-|-$", "");
        if (slug.isEmpty() || slug.length() > LONGEST_NAME) {
            throw MigrationStop.invalid("A migration's name needs 1 to " + LONGEST_NAME
                    + " Latin letters or digits, as in `add-customer-email`.");
        }
        return slug;
    }

    public static Optional<BigInteger> numberOf(String file) {
        return Optional.of(file.substring(file.lastIndexOf('/') + 1).replaceFirst("\\D.*", ""))
                .filter(digits -> !digits.isEmpty())
                .map(BigInteger::new);
    }

    public void requireNext(String file, String slug) throws IOException {
        if (!nextFile(slug).equals(file)) {
            throw MigrationStop.refused(
                    "Another file was added to " + path + " meanwhile. Nothing was written; run this again.");
        }
    }

    public String nextFile(String slug) throws IOException {
        BigInteger last = numberedFiles().stream()
                .flatMap(file -> numberOf(file).stream())
                .max(Comparator.naturalOrder())
                .orElse(BigInteger.ZERO);
        return String.format(Locale.ROOT, "%04d-%s.xml", last.add(BigInteger.ONE), slug);
    }

    /** A numbered changelog that nothing includes would silently never run. */
    void requireIncluded(Stream<DatabaseChangeLog> reached) throws IOException {
        Set<String> included = new HashSet<>();
        reached.forEach(log -> included.add(log.getPhysicalFilePath().replaceFirst(".*/", "")));
        Path master = path.resolve(Changelog.MASTER);
        String named = Files.exists(master) ? Changelog.withoutComments(read(master)) : "";
        for (String file : numberedFiles()) {
            if (!included.contains(file)
                    && !named.contains(file)
                    && HAS_CHANGE_SETS.matcher(read(path.resolve(file))).find()) {
                throw MigrationStop.invalid(master + " does not include " + file
                        + ". Delete that file, or add this line where it should run:\n" + include(file));
            }
        }
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }

    private static String include(String file) {
        return "    <include file=\"" + file + "\" relativeToChangelogFile=\"true\"/>";
    }

    /** With the line ending that the master has. */
    static String includeLine(String file, String master) {
        return include(file) + (master.contains("\r\n") ? "\r\n" : "\n");
    }

    /** Each byte stands for itself, so the master keeps whatever encoding it has. */
    String readMaster() throws IOException {
        Path master = path.resolve(Changelog.MASTER);
        return Files.exists(master)
                ? Files.readString(master, StandardCharsets.ISO_8859_1)
                : ChangeScript.emptyMaster();
    }

    void writeMaster(String text) throws IOException {
        write(Changelog.MASTER, text.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Writes a changelog, and then includes it at the end of the master. */
    public Path add(String file, String xml) throws IOException {
        String master = readMaster();
        int end = master.lastIndexOf(ChangeScript.END);
        if (end < 0) {
            throw MigrationStop.invalid(
                    path.resolve(Changelog.MASTER) + " does not end in " + ChangeScript.END + "; add that tag.");
        }
        write(file, xml);
        writeMaster(
                new StringBuilder(master).insert(end, includeLine(file, master)).toString());
        return path.resolve(file);
    }

    /** Likewise with its snapshot, if it is still the next file. */
    public Path addMade(String file, String slug, String xml, String snapshot) throws IOException {
        requireNext(file, slug);
        write(Changelog.snapshotOf(file), snapshot);
        return add(file, xml);
    }

    void write(String file, String text) throws IOException {
        write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    /** A kill never leaves half a file. */
    private void write(String file, byte[] bytes) throws IOException {
        Path target = path.resolve(file);
        Path unfinished = target.resolveSibling("." + target.getFileName() + ".tmp");
        Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Files.write(unfinished, bytes);
        Files.move(unfinished, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** A changelog to fill in. Until it has SQL Liquibase refuses it, so it cannot be recorded as run by mistake. */
    public static String skeleton(String file) {
        return changelogOf(file, """

                    <changeSet id="1" author="application">
                        <sql></sql>
                        <rollback/>
                    </changeSet>
                """);
    }

    public static String changelogOf(String file, String changeSets) {
        return ChangeScript.emptyMaster()
                .replace(
                        ">\n" + ChangeScript.END,
                        "\n                   logicalFilePath=\"" + file + "\">\n" + changeSets + ChangeScript.END);
    }
}
