package dev.rubric.liquibase.internal.flyway;

import dev.rubric.liquibase.internal.run.MigrationStop;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder of Flyway's scripts. One that stands for a changeset says so in a comment, so nothing else is recorded. */
final class ScriptFolder {
    private static final String MARK = "-- rubric: ";
    private static final Pattern VERSIONED = Pattern.compile("[VB](\\d+)[\\d._]*(__.*)?\\.sql");
    private static final Pattern MARKED = Pattern.compile("(?m)^\uFEFF?" + MARK + "(.+) (\\d+:\\p{XDigit}+)\\h*$");

    record ExportedScript(Path file, String checksum) {}

    private final Path path;
    private final Map<String, ExportedScript> exported = new LinkedHashMap<>();
    private BigInteger highest = BigInteger.ZERO;

    ScriptFolder(Path path) throws IOException {
        this.path = path;
        if (Files.exists(path)) {
            try (Stream<Path> files = Files.walk(path)) {
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    read(file);
                }
            }
        }
    }

    private void read(Path file) throws IOException {
        Matcher name = VERSIONED.matcher(file.getFileName().toString());
        if (!name.matches()) {
            return;
        }
        highest = highest.max(new BigInteger(name.group(1)));
        Matcher mark = MARKED.matcher(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
        while (mark.find()) {
            ExportedScript other = exported.put(mark.group(1), new ExportedScript(file, mark.group(2)));
            if (other != null) {
                throw MigrationStop.refused(other.file() + " and " + file + " were both exported from " + mark.group(1)
                        + ", which would run twice. Delete the one that no database has run.");
            }
        }
    }

    /** By the identity of their changesets. */
    Map<String, ExportedScript> exported() {
        return exported;
    }

    /** The line by which a script stands for a changeset. */
    static String mark(String changeSet, String checksum) {
        return MARK + changeSet + " " + checksum;
    }

    /** A number above that of every script here, the application's own included. */
    BigInteger nextNumber() {
        highest = highest.add(BigInteger.ONE);
        return highest;
    }

    /** Writes a script, and beside it the settings with which Flyway runs it as it stands. */
    Path write(String name, String text, boolean transactional) throws IOException {
        List<String> settings = new ArrayList<>();
        if (!transactional) {
            settings.add("executeInTransaction=false\n");
        }
        if (text.contains("${")) {
            settings.add("placeholderReplacement=false\n");
        }
        if (!StandardCharsets.US_ASCII.newEncoder().canEncode(text)) {
            settings.add("encoding=UTF-8\n");
        }
        Path configuration = Files.createDirectories(path).resolve(name + ".conf");
        if (settings.isEmpty()) {
            Files.deleteIfExists(configuration);
        } else {
            Files.writeString(configuration, String.join("", settings));
        }
        // A kill never leaves half a script, which would count as exported.
        Path unfinished = Files.writeString(path.resolve("." + name + ".tmp"), text);
        return Files.move(unfinished, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
}
