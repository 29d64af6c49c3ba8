package dev.rubric.liquibase.internal.changelog;

import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationStop;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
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
    private static final Pattern GIT_CONFLICT = Pattern.compile("(?m)^<{7} ");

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

    public Changelog requireMaster() throws IOException {
        if (!has(MASTER)) {
            throw MigrationStop.invalid("There is no " + MASTER + " in " + this + ". `rubric make NAME` writes it.");
        }
        return this;
    }

    static String withoutComments(String xml) {
        return COMMENT.matcher(xml).replaceAll("");
    }

    /** The master, with all that it includes; an empty changelog where there is none yet. */
    public DatabaseChangeLog parse(LiquibaseRunner runner) throws Exception {
        requireMerged();
        for (String file : includes()) {
            if (file.matches("(" + SquashLayout.ARCHIVE + ")?\\d+-[\\w-]+\\.xml") && !has(file)) {
                throw MigrationStop.invalid(MASTER + " in " + this + " includes " + file
                        + ", which is missing. Restore the file, or remove its line.");
            }
        }
        DatabaseChangeLog log = has(MASTER)
                ? runner.parser().parse(pathOf(MASTER), Scope.getCurrentScope().getResourceAccessor())
                : new DatabaseChangeLog(MASTER);
        if (folder().isPresent()) {
            new ChangelogFolder(folder().get())
                    .requireIncluded(log.getChangeSets().stream().map(ChangeSet::getChangeLog));
        }
        return log;
    }

    /** What Git leaves of two branches' files, where it is not simply both of them. */
    private void requireMerged() throws IOException {
        if (GIT_CONFLICT.matcher(read(MASTER).orElse("")).find()) {
            throw MigrationStop.invalid(MASTER + " in " + this
                    + " has Git's conflict markers. Remove them, and keep the include lines of both branches.");
        }
        Map<String, String> paths = new HashMap<>();
        for (MadeFile file : madeFiles()) {
            String namesake = paths.put(file.recordedAs(), file.path());
            if (namesake != null
                    || GIT_CONFLICT.matcher(withoutComments(file.xml())).find()) {
                throw MigrationStop.refused("Two branches each made a file named " + file.recordedAs()
                        + (namesake == null ? "" : ", now " + namesake + " and " + file.path())
                        + ", and a database's history cannot tell them apart.\nNothing was changed. "
                        + remakeAdvice(List.of(namesake == null ? "the other branch's " + file.path() : file.path())));
            }
        }
    }

    /** The fix for files that cannot stand beside those of another branch. */
    public static String remakeAdvice(List<String> files) {
        return "Keep the files of the branch that is deployed, and make the other's change again. To discard "
                + String.join(", ", files)
                + ": run `rubric rollback` on each database that has run it, delete the file with"
                + " its snapshot and its include line, and run `rubric make NAME`.";
    }

    /** The master's files. Those that a squashed file includes come before it. */
    public List<String> includes() throws IOException {
        Set<String> files = new LinkedHashSet<>();
        addIncludes(MASTER, new HashSet<>(), files);
        return List.copyOf(files);
    }

    private void addIncludes(String file, Set<String> visited, Set<String> files) throws IOException {
        String xml = visited.add(file) ? read(file).orElse("") : "";
        if (file.equals(MASTER) || xml.contains(SquashLayout.MARK)) {
            for (MatchResult include :
                    INCLUDE.matcher(withoutComments(xml)).results().toList()) {
                String included = file.substring(0, file.lastIndexOf('/') + 1) + nameOf(include.group(1));
                addIncludes(included, visited, files);
                files.add(included);
            }
        }
    }

    public static String snapshotOf(String file) {
        return file.replaceFirst("\\.xml$", "") + ".snapshot";
    }

    /** Those of the master's files that Rubric wrote. Its own text tells too, so that a lost snapshot is noticed. */
    public List<MadeFile> madeFiles() throws IOException {
        List<MadeFile> made = new ArrayList<>();
        for (String path : includes()) {
            MadeFile file = new MadeFile(
                    path, read(path).orElse(""), read(snapshotOf(path)).orElse(null));
            String name = path.substring(path.lastIndexOf('/') + 1);
            if (file.snapshot() != null
                    || (file.xml().contains("logicalFilePath=\"" + name + '"') && file.ourChangeSets() > 0)) {
                made.add(file);
            }
        }
        return made;
    }
}
