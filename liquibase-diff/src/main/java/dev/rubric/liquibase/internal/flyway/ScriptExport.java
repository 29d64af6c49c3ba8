package dev.rubric.liquibase.internal.flyway;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.rubric.liquibase.internal.flyway.ScriptFolder.ExportedScript;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import liquibase.changelog.ChangeSet;
import liquibase.exception.LiquibaseException;

/** Gives each changeset that lacks one a script, after all that the folder has. It never changes a script. */
public final class ScriptExport {
    private static final Pattern CONCURRENT = Pattern.compile("(?i)\\bconcurrently\\b");

    // The key of Flyway's lock is "Flyway" in ASCII, plus a signed hash of its table's name.
    private static final String LOCK_CHECK = """
            -- A concurrent index build waits for every older transaction, and so for ever on one that holds Flyway's lock.
            DO $check$
            BEGIN
                IF EXISTS (SELECT FROM pg_locks AS l JOIN pg_stat_activity AS a USING (pid)
                           WHERE l.locktype = 'advisory' AND l.granted AND l.classid IN (18027, 18028)
                               AND a.datname = current_database() AND a.state = 'idle in transaction') THEN
                    RAISE EXCEPTION 'The next scripts change an index concurrently, which Flyway''s transactional lock would block for ever. Set flyway.postgresql.transactional.lock=false, or in Spring Boot spring.flyway.postgresql.transactional-lock=false.';
                END IF;
            END $check$;
            """;

    private final OfflineChangelog changelog;
    private final ScriptFolder folder;
    private final List<Path> written = new ArrayList<>();

    public ScriptExport(OfflineChangelog changelog, Path folder) throws IOException {
        this.changelog = changelog;
        this.folder = new ScriptFolder(folder);
    }

    /** The files that have a changeset with no script. */
    public List<String> missingFiles() throws LiquibaseException {
        return List.copyOf(missing().keySet());
    }

    public List<Path> write() throws LiquibaseException, IOException {
        for (List<ChangeSet> file : missing().values()) {
            write(file);
        }
        return written;
    }

    private Map<String, List<ChangeSet>> missing() throws LiquibaseException {
        Set<String> known = changelog.all().stream().map(ScriptExport::identity).collect(toSet());
        folder.exported().forEach((changeSet, script) -> {
            if (!known.contains(changeSet)) {
                throw MigrationStop.refused(
                        script.file() + " was exported from " + changeSet + ", which the changelog lacks."
                                + " Restore the changeset, or delete the script if no database has run it.");
            }
        });
        List<ChangeSet> missing = new ArrayList<>();
        for (ChangeSet changeSet : changelog.selected()) {
            ExportedScript script = folder.exported().get(identity(changeSet));
            if (script == null) {
                changelog.requireChosen(changeSet, identity(changeSet));
                missing.add(changeSet);
            } else {
                requireCurrent(changeSet, script, missing);
            }
        }
        return missing.stream().collect(groupingBy(ScriptExport::file, LinkedHashMap::new, toList()));
    }

    private void requireCurrent(ChangeSet changeSet, ExportedScript script, List<ChangeSet> missing) {
        if (!script.checksum().equals(changelog.checksum(changeSet))) {
            throw MigrationStop.refused(identity(changeSet) + " was edited after " + script.file()
                    + " was written. Restore it and put the change in a new file. If no database has run that script,"
                    + " delete it and the later ones, and export again.");
        }
        for (ChangeSet earlier : missing) {
            if (earlier.getChangeLog().equals(changeSet.getChangeLog())) {
                throw MigrationStop.refused(identity(earlier) + " has no script, and a new one would run after "
                        + script.file() + ". Restore its script. If no database has run the later ones, delete them"
                        + " and export again.");
            }
        }
    }

    /** The middle of a version comes from the file's name, so that two branches do not take the same one. */
    private void write(List<ChangeSet> changeSets) throws IOException {
        String file = file(changeSets.get(0));
        String version = "V" + folder.nextNumber() + "." + (1000 + Math.floorMod(file.hashCode(), 9000)) + ".";
        String name = "__rubric_" + file.replaceAll(".*/|\\.\\w+$", "").replaceAll("\\W+", "_");
        List<List<String>> statements = new ArrayList<>();
        Optional<String> obstacle = Optional.empty();
        boolean concurrent = false;
        for (ChangeSet changeSet : changeSets) {
            obstacle = changelog.obstacle(changeSet);
            if (obstacle.isPresent()) {
                break;
            }
            List<String> sql = changelog.statements(changeSet, identity(changeSet));
            concurrent |= !changeSet.isRunInTransaction() && sql.stream().anyMatch(CONCURRENT.asPredicate());
            statements.add(sql);
        }
        if (concurrent) {
            written.add(folder.write(version + 0 + name + "_lock_check.sql", LOCK_CHECK, true));
        }
        for (int i = 0; i < statements.size(); i++) {
            ChangeSet changeSet = changeSets.get(i);
            written.add(folder.write(
                    version + (i + 1) + name + ".sql",
                    text(changeSet, statements.get(i)),
                    changeSet.isRunInTransaction()));
        }
        if (obstacle.isPresent()) {
            ChangeSet changeSet = changeSets.get(statements.size());
            throw MigrationStop.refused(identity(changeSet) + " cannot be exported, since " + obstacle.get()
                    + ". The changesets before it have their scripts. Write the next script yourself, with this line"
                    + " in it, and export again:\n" + mark(changeSet));
        }
    }

    private String text(ChangeSet changeSet, List<String> statements) {
        String comment = changeSet.getComments();
        return mark(changeSet) + "\n"
                + (comment == null || comment.isBlank() ? "" : "-- " + TextEscapes.line(comment.strip()) + "\n")
                + statements.stream().map(ScriptExport::terminated).collect(joining());
    }

    /** A comment on the last line would swallow the semicolon. */
    private static String terminated(String sql) {
        boolean mayEndInComment = sql.substring(sql.lastIndexOf('\n') + 1).contains("--");
        return "\n" + sql + (mayEndInComment ? "\n;" : sql.endsWith(";") ? "" : ";") + "\n";
    }

    private String mark(ChangeSet changeSet) {
        return ScriptFolder.mark(identity(changeSet), changelog.checksum(changeSet));
    }

    private static String file(ChangeSet changeSet) {
        return changeSet.getFilePath();
    }

    private static String identity(ChangeSet changeSet) {
        return TextEscapes.line(file(changeSet) + "::" + changeSet.getId() + "::" + changeSet.getAuthor());
    }
}
