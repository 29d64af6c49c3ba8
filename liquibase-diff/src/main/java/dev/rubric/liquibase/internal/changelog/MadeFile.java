package dev.rubric.liquibase.internal.changelog;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file that Rubric wrote, with its snapshot.
 *
 * @param path within the changelog's folder
 * @param snapshot its text; null if it is lost
 */
public record MadeFile(String path, String xml, @Nullable String snapshot) {
    private static final String HEAD = "// The schemas when %s was made. Later migrations read this; do not edit it.\n";
    private static final String PARENTS = "// Made after: ";
    private static final String UNIT = "// For the persistence unit: ";
    private static final Pattern FOR_UNIT = Pattern.compile("\\A.*\\R.*\\R" + UNIT + "(\\S+)");
    private static final String NO_PARENT = "nothing";
    private static final Pattern MADE_AS = Pattern.compile("\\A\\W*The schemas when (\\S+) was made");
    private static final Pattern MADE_AFTER = Pattern.compile("\\A.*\\R" + PARENTS + "(.+)");
    private static final Pattern LOGICAL_PATH =
            Pattern.compile("<databaseChangeLog\\b[^>]*\\slogicalFilePath=\"([^\"]+)");
    static final Pattern OUR_CHANGE_SET =
            Pattern.compile("<changeSet\\b[^>]*author=\"" + ChangeScript.AUTHOR + "\"[^>]*>");

    public static String snapshotText(String file, List<String> parents, Schemas schemas) {
        String unit = CompiledSchemas.of(schemas).unit();
        return HEAD.formatted(file) + PARENTS + (parents.isEmpty() ? NO_PARENT : String.join(", ", parents))
                + (unit == null ? "" : "\n" + UNIT + unit) + "\n\n"
                + CompiledSchemas.of(schemas).printWithBaseTypes();
    }

    private static Optional<String> find(Pattern pattern, @Nullable String text) {
        return Optional.ofNullable(text)
                .map(pattern::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1));
    }

    /** The name that it was made under, which outlasts a move. */
    public String madeAs() {
        return find(MADE_AS, snapshot).orElseGet(this::recordedAs);
    }

    /** Its name in a database's history. */
    public String recordedAs() {
        return find(LOGICAL_PATH, xml).orElse(path);
    }

    /** The last files of the changelog when it was made; null if its snapshot does not say, as those of 0.1.0 do not. */
    public @Nullable List<String> parents() {
        return find(MADE_AFTER, snapshot)
                .map(String::strip)
                .map(names -> names.equals(NO_PARENT) ? List.<String>of() : List.of(names.split(", ", -1)))
                .orElse(null);
    }

    /** The persistence unit that it was made for; null for the default one. */
    public @Nullable String unit() {
        return find(FOR_UNIT, snapshot).orElse(null);
    }

    long ourChangeSets() {
        return OUR_CHANGE_SET.matcher(Changelog.withoutComments(xml)).results().count();
    }

    private Stream<RunHistory.RanChangeSet> rowsIn(RunHistory history) {
        String name = recordedAs();
        return history.rows().stream().filter(row -> row.file().equals(name));
    }

    public boolean hasBegun(RunHistory history) {
        return rowsIn(history).findAny().isPresent();
    }

    public boolean hasEnded(RunHistory history) {
        return hasBegun(history)
                && rowsIn(history).filter(RunHistory.RanChangeSet::isMade).count() >= ourChangeSets();
    }

    public Schemas load(SchemaLoader loader, Changelog changelog) {
        String name = Changelog.snapshotOf(path);
        String fix = ". It records what " + path + " left in the database; restore it from version control.";
        if (snapshot == null) {
            throw MigrationStop.invalid(name + " is missing from " + changelog + fix);
        }
        try {
            return loader.text(name + ".schema", snapshot).build();
        } catch (DeclarationException mistakes) {
            throw MigrationStop.invalid(name + " does not load" + fix + "\n" + mistakes.getMessage());
        }
    }
}
