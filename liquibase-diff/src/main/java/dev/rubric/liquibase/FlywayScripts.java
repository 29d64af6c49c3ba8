package dev.rubric.liquibase;

import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.flyway.OfflineChangelog;
import dev.rubric.liquibase.internal.flyway.ScriptExport;
import java.nio.file.Path;
import java.util.List;

/**
 * A changelog as versioned SQL scripts, for an application whose only runner is Flyway. It needs no database, and no
 * class of Flyway's. A call that does not do its work throws {@link MigrationException}.
 */
public final class FlywayScripts {
    private final Changelog changelog;
    private final Path folder;
    private final String contexts;
    private final String labels;

    private FlywayScripts(Changelog changelog, Path folder, String contexts, String labels) {
        this.changelog = changelog;
        this.folder = folder;
        this.contexts = contexts;
        this.labels = labels;
    }

    /**
     * The scripts of a changelog.
     *
     * @param changelog the folder of the master changelog
     * @param folder the one that Flyway reads, with the application's own scripts
     */
    public static FlywayScripts of(Path changelog, Path folder) {
        return new FlywayScripts(Changelog.in(changelog), folder, "", "");
    }

    /** The same scripts, of the changesets that run under these Liquibase contexts. */
    public FlywayScripts contexts(String contexts) {
        return new FlywayScripts(changelog, folder, contexts, labels);
    }

    /** The same scripts, of the changesets that pass this Liquibase label filter. */
    public FlywayScripts labels(String filter) {
        return new FlywayScripts(changelog, folder, contexts, filter);
    }

    /**
     * Writes a script for each changeset that has none, with a version above all in the folder, and returns the new
     * scripts. Those that are there keep their names and their text.
     */
    public List<Path> export() {
        return read(offline -> List.copyOf(new ScriptExport(offline, folder).write()));
    }

    /** The changelog's files that {@link #export} would write a script for. It changes nothing. */
    public List<String> missing() {
        return read(offline -> new ScriptExport(offline, folder).missingFiles());
    }

    private <T> T read(OfflineChangelog.OfflineWork<T> work) {
        return FailureWording.call(() -> OfflineChangelog.read(changelog.requireMaster(), contexts, labels, work));
    }
}
