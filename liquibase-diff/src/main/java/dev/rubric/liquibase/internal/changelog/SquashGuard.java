package dev.rubric.liquibase.internal.changelog;

import dev.rubric.liquibase.internal.run.MigrationStop;
import java.util.Collection;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import liquibase.changelog.ChangeSet;
import liquibase.precondition.Precondition;
import liquibase.precondition.PreconditionLogic;
import liquibase.precondition.core.SqlPrecondition;
import org.jspecify.annotations.Nullable;

/**
 * The precondition by which a database runs either a squashed file or the files that it replaces: each side is skipped
 * where the history has a row of the other. It is no part of a checksum, and stock Liquibase honours it.
 */
public final class SquashGuard {
    private static final String QUERY = "SELECT count(*) FROM \"${database.liquibaseSchemaName}\""
            + ".${database.databaseChangeLogTableName} AS other_route WHERE filename IN (";
    private static final String LIST_START = " AS other_route WHERE filename IN (";
    private static final Pattern NAME = Pattern.compile("'((?:[^']|'')*)'");
    private static final Pattern CHANGE_SET =
            Pattern.compile("(?s)<!--.*?-->|<!\\[CDATA\\[.*?]]>|(<changeSet\\b(?:[^>\"']|\"[^\"]*\"|'[^']*')*+>)"
                    + "(?:\\s*<validCheckSum\\b.*?</validCheckSum>)*+(\\s*<preConditions\\b.*?</preConditions>)?");

    private SquashGuard() {}

    /** The files whose rows make Liquibase skip this changeset. */
    public static Set<String> rivalsOf(ChangeSet changeSet) {
        return queries(changeSet.getPreconditions())
                .filter(sql -> sql.contains(LIST_START))
                .flatMap(sql ->
                        NAME.matcher(sql.substring(sql.indexOf(LIST_START))).results())
                .map(name -> name.group(1).replace("''", "'"))
                .collect(Collectors.toSet());
    }

    private static Stream<String> queries(@Nullable Precondition precondition) {
        if (precondition instanceof PreconditionLogic logic) {
            return logic.getNestedPreconditions().stream().flatMap(SquashGuard::queries);
        }
        return precondition instanceof SqlPrecondition check ? Stream.ofNullable(check.getSql()) : Stream.empty();
    }

    /**
     * A changelog whose changesets are skipped where one of these files has run.
     *
     * @param all whether the hand-written changesets are too
     */
    static String guarded(String file, String xml, Collection<String> rivals, boolean all) {
        String names = rivals.stream()
                .map(name -> "'" + name.replace("'", "''").replace("&", "&amp;").replace("<", "&lt;") + "'")
                .collect(Collectors.joining(", "));
        String guard = "\n        <preConditions onFail=\"CONTINUE\">\n            <sqlCheck expectedResult=\"0\">"
                + QUERY + names + ")</sqlCheck>\n        </preConditions>";
        return CHANGE_SET.matcher(xml).replaceAll(found -> {
            String text = found.group();
            if (found.group(1) == null
                    || !(all || MadeFile.OUR_CHANGE_SET.matcher(found.group(1)).matches())) {
                return Matcher.quoteReplacement(text);
            } else if (found.group(2) == null) {
                return Matcher.quoteReplacement(text + (xml.contains("\r\n") ? guard.replace("\n", "\r\n") : guard));
            } else if (found.group(2).contains(LIST_START)) {
                return Matcher.quoteReplacement(text.replace(LIST_START, LIST_START + names + ", "));
            }
            throw MigrationStop.refused(file + " has a changeset with preconditions of its own, so a squash cannot"
                    + " replace it. Nothing was written. Remove them, which changes no checksum, or keep the file.");
        });
    }
}
