package dev.rubric.liquibase.internal.changelog;

import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a squash rewrites the folder. The new file takes the place of the old include lines and includes them in turn, for
 * the databases that have begun with them. The hand-written changesets among them keep their files, and run everywhere.
 */
public final class SquashLayout {
    static final String ARCHIVE = "squashed/";
    /** Heads the include lines in a squashed file. */
    static final String MARK = "<!-- The files that this one was squashed from.";

    private static final Pattern LINE = Pattern.compile(
            "(?s)<!--.*?-->|[ \\t]*<include\\b[^>]*?\\sfile\\s*=\\s*[\"']([^\"']+)[^>]*?(?:/>|>\\s*</include>)[ \\t]*\\R?");
    private static final Pattern ELEMENT = Pattern.compile("<(?!/?include\\b)\\w+");

    private final Changelog changelog;
    private final ChangelogFolder folder;
    private final String master;
    private final List<MatchResult> lines;
    private final Map<String, MadeFile> replaced = new LinkedHashMap<>();
    private final List<String> included;
    private final Set<String> leftOut;

    /** New databases are to go without the hand-written files that are left out. */
    public SquashLayout(Changelog changelog, ChangelogFolder folder, Set<String> leftOut) throws IOException {
        this.changelog = changelog;
        this.folder = folder;
        this.leftOut = leftOut;
        this.master = folder.readMaster();
        for (MadeFile file : changelog.madeFiles()) {
            if (file.ourChangeSets() > 0) {
                replaced.put(file.path(), file);
            }
        }
        this.included = changelog.includes();
        for (String file : leftOut) {
            if (!included.contains(file) || !file.endsWith(".xml") || changelog.has(Changelog.snapshotOf(file))) {
                throw MigrationStop.invalid("--without takes a hand-written XML file that the changelog includes, and "
                        + file + " is not one. Nothing was written.");
            }
        }
        List<MatchResult> all = LINE.matcher(master)
                .results()
                .filter(line -> line.group(1) != null)
                .toList();
        int[] places = IntStream.range(0, all.size())
                .filter(i -> replaced.containsKey(fileOf(all.get(i))) || leftOut.contains(fileOf(all.get(i))))
                .toArray();
        this.lines = places.length == 0 ? List.of() : all.subList(places[0], places[places.length - 1] + 1);
    }

    private String fileOf(MatchResult line) {
        return changelog.nameOf(line.group(1));
    }

    /** Whether there is more to it than one file for another. */
    public boolean shortens() {
        return lines.size() > 1 || (!lines.isEmpty() && !leftOut.isEmpty());
    }

    /** The files among the old ones that new databases go on running. */
    public List<String> handWritten() {
        return included.stream()
                .dropWhile(file -> !replaced.containsKey(file))
                .filter(file -> !replaced.containsKey(file) && !leftOut.contains(file))
                .toList();
    }

    /** Whether new databases no longer run this changeset. */
    public boolean replaces(ChangelogState.ChangeSetState entry) {
        return leftOut.contains(entry.file())
                || (replaced.containsKey(entry.file())
                        && entry.changeSet().getAuthor().equals(ChangeScript.AUTHOR));
    }

    /** Writes the new file and the master, and then takes the old files away. */
    public Path write(String file, String xml, String snapshot) throws IOException {
        int start = lines.get(0).start();
        int end = lines.get(lines.size() - 1).end();
        requireOnlyIncludes(master.substring(start, end));
        Map<String, String> texts = new LinkedHashMap<>();
        List<String> moved = new ArrayList<>();
        for (MadeFile old : replaced.values()) {
            String guarded = SquashGuard.guarded(old.path(), old.xml(), List.of(file), false);
            if (canMove(old)) {
                moved.add(old.path());
                texts.put(ARCHIVE + old.path(), guarded.replace("<include file=\"" + ARCHIVE, "<include file=\""));
                texts.put(ARCHIVE + Changelog.snapshotOf(old.path()), Objects.requireNonNull(old.snapshot()));
            } else {
                texts.put(old.path(), guarded);
            }
        }
        for (String old : leftOut) {
            texts.put(old, SquashGuard.guarded(old, changelog.read(old).orElseThrow(), List.of(file), true));
        }
        List<String> names =
                replaced.values().stream().map(MadeFile::recordedAs).toList();
        String guarded = SquashGuard.guarded(file, xml, names, false);
        texts.put(Changelog.snapshotOf(file), snapshot);
        texts.put(
                file,
                new StringBuilder(guarded)
                        .insert(guarded.lastIndexOf(ChangeScript.END), includes(moved))
                        .toString());
        for (Map.Entry<String, String> text : texts.entrySet()) {
            folder.write(text.getKey(), text.getValue());
        }
        folder.writeMaster(
                master.substring(0, start) + ChangelogFolder.includeLine(file, master) + master.substring(end));
        for (String old : moved) {
            Files.delete(folder.path().resolve(old));
            Files.delete(folder.path().resolve(Changelog.snapshotOf(old)));
        }
        return folder.path().resolve(file);
    }

    private static void requireOnlyIncludes(String span) {
        Matcher element = ELEMENT.matcher(Changelog.withoutComments(span));
        if (element.find()) {
            throw MigrationStop.refused(Changelog.MASTER + " has " + element.group() + "> between the files to squash."
                    + " Nothing was written. Move it above or below their include lines.");
        }
    }

    /** Only a file that no path leads out of, and whose name in the history does not hang on its place. */
    private boolean canMove(MadeFile file) {
        String markup = Changelog.withoutComments(file.xml());
        return !file.path().contains("/")
                && file.snapshot() != null
                && markup.contains("logicalFilePath=")
                && lines.stream().anyMatch(line -> line.group(1).equals(file.path()))
                && !markup.replaceAll("<include file=\"" + ARCHIVE + "[^>]*>", "")
                        .contains("relativeToChangelogFile");
    }

    private String includes(List<String> moved) {
        StringBuilder text = new StringBuilder(
                "\n    " + MARK + " A database that has run any of them goes on with them,\n"
                        + "         and skips the changesets above. Hand-written changesets among them run on every database. -->\n");
        for (MatchResult line : lines) {
            String old = line.group(1);
            String tag = line.group().strip();
            text.append("    ")
                    .append(moved.contains(old) ? tag.replace(old, ARCHIVE + old) : tag)
                    .append('\n');
        }
        return text.toString();
    }
}
