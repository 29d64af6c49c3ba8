package dev.rubric.liquibase.internal.changelog;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.engine.SchemaLoader;
import dev.rubric.internal.value.Settings;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import liquibase.Scope;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.resource.ClassLoaderResourceAccessor;
import liquibase.resource.CompositeResourceAccessor;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.resource.ResourceAccessor;
import org.jspecify.annotations.Nullable;

/** Reads a folder of changelogs and snapshots, on disk or on the class path. */
public abstract class Changelog {
    public static final String MASTER = "db.changelog-master.xml";

    private static final String USUAL_FOLDER = "db/changelog/";
    private static final Pattern COMMENT = Pattern.compile("(?s)<!--.*?-->|<!\\[CDATA\\[.*?]]>");
    private static final Pattern INCLUDE = Pattern.compile("<include\\b[^>]*?\\sfile\\s*=\\s*[\"']([^\"']+)");
    private static final Pattern OUR_CHANGE_SET =
            Pattern.compile("<changeSet\\b[^>]*author=\"" + ChangeScript.AUTHOR + '"');

    /** The way from the root of {@link #resources} to the folder: empty, or ending in a slash. */
    private final String prefix;

    private Changelog(String prefix) {
        this.prefix = prefix;
    }

    public static Changelog in(Path given) {
        Path folder = given.toAbsolutePath().normalize();
        // A changelog's paths then mean what they do to Spring Boot, which reads them from the class path.
        boolean usual = folder.endsWith(USUAL_FOLDER);
        return new Changelog(usual ? USUAL_FOLDER : "") {
            @Override
            public ResourceAccessor resources() throws IOException {
                return Files.isDirectory(folder)
                        ? new DirectoryResourceAccessor(
                                usual ? folder.resolve("../..").normalize() : folder)
                        : new CompositeResourceAccessor();
            }

            @Override
            @Nullable
            InputStream open(String file) throws IOException {
                return Files.isRegularFile(folder.resolve(file)) ? Files.newInputStream(folder.resolve(file)) : null;
            }

            @Override
            public Optional<Path> folder() {
                return Optional.of(folder);
            }

            @Override
            public String toString() {
                return folder.toString();
            }
        };
    }

    public static Changelog onClasspath(String given, ClassLoader loader) {
        String prefix = (given + "/").replaceAll("/+", "/").replaceFirst("^/", "");
        return new Changelog(prefix) {
            @Override
            public ResourceAccessor resources() {
                return new ClassLoaderResourceAccessor(loader);
            }

            @Override
            @Nullable
            InputStream open(String file) throws IOException {
                URL found = loader.getResource(prefix + file);
                return found == null ? null : found.openStream();
            }

            @Override
            public Optional<Path> folder() {
                return Optional.empty();
            }

            @Override
            public String toString() {
                return given + " on the class path";
            }
        };
    }

    public abstract ResourceAccessor resources() throws IOException;

    abstract @Nullable InputStream open(String file) throws IOException;

    /** Empty for a changelog on the class path. */
    public abstract Optional<Path> folder();

    /** The file's path among the {@link #resources}. */
    String pathOf(String file) {
        return prefix + file;
    }

    /** The inverse of {@link #pathOf}; any other path stays as it is. */
    String nameOf(String path) {
        return path.startsWith(prefix) ? path.substring(prefix.length()) : path;
    }

    public Optional<String> read(String file) throws IOException {
        try (InputStream in = open(file)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    public boolean has(String file) throws IOException {
        try (InputStream in = open(file)) {
            return in != null;
        }
    }

    private String markup(String file) throws IOException {
        return withoutComments(read(file).orElse(""));
    }

    static String withoutComments(String xml) {
        return COMMENT.matcher(xml).replaceAll("");
    }

    /** The master, with all that it includes; an empty changelog where there is none yet. */
    public DatabaseChangeLog parse(LiquibaseRunner runner) throws Exception {
        for (String file : includes()) {
            if (file.matches("\\d+-[\\w-]+\\.xml") && !has(file)) {
                throw MigrationStop.invalid(MASTER + " in " + this + " includes " + file
                        + ", which is missing. Restore the file, or remove its line.");
            }
        }
        DatabaseChangeLog log = has(MASTER)
                ? runner.parse(pathOf(MASTER), Scope.getCurrentScope().getResourceAccessor())
                : new DatabaseChangeLog(MASTER);
        if (folder().isPresent()) {
            new ChangelogFolder(folder().get())
                    .requireIncluded(log.getChangeSets().stream().map(ChangeSet::getChangeLog));
        }
        return log;
    }

    private List<String> includes() throws IOException {
        return INCLUDE.matcher(markup(MASTER))
                .results()
                .map(include -> nameOf(include.group(1)))
                .toList();
    }

    public static String snapshotOf(String file) {
        return file.replaceFirst("\\.xml$", "") + ".snapshot";
    }

    /** Those of the master's files that {@code make} wrote, oldest first. */
    public List<String> madeFiles() throws IOException {
        List<String> made = new ArrayList<>();
        for (String file : includes()) {
            if (has(snapshotOf(file)) || isMade(file)) {
                made.add(file);
            }
        }
        return made;
    }

    /** By its own text, so that a lost snapshot is noticed. */
    private boolean isMade(String file) throws IOException {
        String markup = markup(file);
        return markup.contains("logicalFilePath=\"" + file + '"')
                && OUR_CHANGE_SET.matcher(markup).find();
    }

    /** That of the last file that {@code make} wrote. */
    public Optional<Schemas> lastSnapshot(Schemas wanted) throws IOException {
        List<String> made = madeFiles();
        return made.isEmpty() ? Optional.empty() : Optional.of(snapshot(made.get(made.size() - 1), wanted));
    }

    /** That of the last file which this database has run to its end. With no history at all, the last. */
    public Optional<Schemas> snapshotFor(Connection connection, Schemas wanted) throws IOException, SQLException {
        List<String> made = madeFiles();
        if (made.isEmpty()) {
            return Optional.empty();
        }
        Map<String, Long> ran = RunHistory.read(connection).rows().stream()
                .filter(RunHistory.RanChangeSet::isMade)
                .collect(Collectors.groupingBy(RunHistory.RanChangeSet::file, Collectors.counting()));
        for (int i = made.size() - 1; i >= 0; i--) {
            String file = made.get(i);
            if (ran.isEmpty()
                    || ran.getOrDefault(file, -1L)
                            >= OUR_CHANGE_SET.matcher(markup(file)).results().count()) {
                return Optional.of(snapshot(file, wanted));
            }
        }
        return Optional.empty();
    }

    /** The schemas as they were when this file was made, under the settings of the present ones. */
    public Schemas snapshot(String file, Schemas present) throws IOException {
        String name = snapshotOf(file);
        String mend = ". It tells what " + file + " left in the database; restore it from version control.";
        String text = read(name).orElseThrow(() -> MigrationStop.invalid(name + " is missing from " + this + mend));
        Settings settings = CompiledSchemas.of(present).settings();
        try {
            return new SchemaLoader()
                    .zone(settings.zone())
                    .maxDepth(settings.limits().depth())
                    .maxBytes(Math.max(settings.limits().bytes(), 4 * text.length()))
                    .maxDigits(settings.limits().digits())
                    .tolerating(registeredInJava -> true)
                    .text(name + ".schema", text)
                    .build();
        } catch (DeclarationException mistakes) {
            throw MigrationStop.invalid(name + " does not load" + mend + "\n" + mistakes.getMessage());
        }
    }
}
