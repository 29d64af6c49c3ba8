package dev.rubric.liquibase.internal.flyway;

import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.SquashGuard;
import dev.rubric.liquibase.internal.run.ChangelogParser;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import liquibase.ChecksumVersion;
import liquibase.Contexts;
import liquibase.LabelExpression;
import liquibase.change.Change;
import liquibase.change.DbmsTargetedChange;
import liquibase.change.core.ExecuteShellCommandChange;
import liquibase.change.core.StopChange;
import liquibase.change.core.TagDatabaseChange;
import liquibase.change.custom.CustomChangeWrapper;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.database.DatabaseList;
import liquibase.database.core.PostgresDatabase;
import liquibase.exception.LiquibaseException;
import liquibase.exception.ValidationErrors;
import liquibase.precondition.Precondition;
import liquibase.precondition.PreconditionLogic;
import liquibase.resource.ResourceAccessor;
import liquibase.sql.Sql;
import liquibase.sql.visitor.SqlVisitor;
import liquibase.sqlgenerator.SqlGeneratorFactory;
import liquibase.statement.ExecutablePreparedStatement;
import liquibase.statement.SqlStatement;
import org.jspecify.annotations.Nullable;

/** A changelog's changesets, and the SQL that Liquibase would send for them, with no database to ask. */
public final class OfflineChangelog {
    private final PostgresDatabase database = new PostgresDatabase();
    private final ChangelogParser parser;
    private final DatabaseChangeLog log;

    public interface OfflineWork<T> {
        T run(OfflineChangelog changelog) throws Exception;
    }

    private OfflineChangelog(ResourceAccessor resources, String contexts, String labels) throws Exception {
        this.parser = new ChangelogParser(database, new Contexts(contexts), new LabelExpression(labels));
        String master =
                resources.get(Changelog.MASTER).exists() ? Changelog.MASTER : "db/changelog/" + Changelog.MASTER;
        this.log = parser.parse(master, resources);
    }

    /** Runs the work in a silent Liquibase scope. */
    public static <T> T read(Changelog changelog, String contexts, String labels, OfflineWork<T> work)
            throws Exception {
        ResourceAccessor resources = changelog.resources();
        return ChangelogParser.silently(resources, () -> work.run(new OfflineChangelog(resources, contexts, labels)));
    }

    List<ChangeSet> all() {
        return log.getChangeSets();
    }

    /** Those that Liquibase would run on an empty PostgreSQL, in order, had the history never been squashed. */
    List<ChangeSet> selected() throws LiquibaseException {
        Set<DatabaseChangeLog> including = all().stream()
                .flatMap(changeSet -> Stream.iterate(
                        changeSet.getChangeLog().getParentChangeLog(),
                        Objects::nonNull,
                        DatabaseChangeLog::getParentChangeLog))
                .collect(Collectors.toSet());
        // A squashed file includes the files that it replaces, and is guarded against them.
        return parser.changeSets(log).stream()
                .filter(changeSet -> !(isGuardedBySquash(changeSet) && including.contains(changeSet.getChangeLog())))
                .toList();
    }

    private static boolean isGuardedBySquash(ChangeSet changeSet) {
        return !SquashGuard.rivalsOf(changeSet).isEmpty();
    }

    String checksum(ChangeSet changeSet) {
        return changeSet.generateCheckSum(ChecksumVersion.V9).toString();
    }

    /** With no context given Liquibase runs every changeset, and a script cannot be told apart afterwards. */
    void requireChosen(ChangeSet changeSet, String place) {
        boolean hasContext = !changeSet.getContextFilter().isEmpty()
                || changeSet.getInheritableContextFilter().stream().anyMatch(filter -> !filter.isEmpty());
        if (hasContext && parser.contexts().isEmpty()) {
            throw MigrationStop.invalid(place + " has a context, and Flyway would run its script everywhere."
                    + " Name the contexts that the scripts are for with --contexts.");
        }
    }

    /** Why no fixed SQL does what this changeset does. */
    Optional<String> obstacle(ChangeSet changeSet) {
        for (DatabaseChangeLog file = changeSet.getChangeLog(); file != null; file = file.getParentChangeLog()) {
            if (file.getPreconditions() != null
                    && file.getPreconditions().getNestedPreconditions().stream()
                            .anyMatch(OfflineChangelog::asksAnything)) {
                return Optional.of("its changelog has a precondition");
            }
        }
        if (asksAnything(changeSet.getPreconditions()) && !isGuardedBySquash(changeSet)) {
            return Optional.of("it has a precondition");
        } else if (changeSet.shouldAlwaysRun() || changeSet.shouldRunOnChange()) {
            return Optional.of("it runs more than once");
        } else if (Boolean.FALSE.equals(changeSet.getFailOnError())) {
            return Optional.of("it is allowed to fail without stopping the migration");
        } else if (changeSet.getRunWith() != null) {
            return Optional.of("another program runs it");
        }
        return changes(changeSet).stream()
                .filter(change -> !isFixedSql(change))
                .findFirst()
                .map(change -> "its " + change.getSerializedObjectName() + " needs Liquibase and a live database");
    }

    private static boolean asksAnything(@Nullable Precondition precondition) {
        return precondition instanceof PreconditionLogic logic
                ? logic.getNestedPreconditions().stream().anyMatch(OfflineChangelog::asksAnything)
                : precondition != null;
    }

    private boolean isFixedSql(Change change) {
        if (change instanceof CustomChangeWrapper
                || change instanceof ExecuteShellCommandChange
                || change instanceof StopChange
                || change.generateStatementsVolatile(database)) {
            return false;
        }
        return List.of(change.generateStatements(database)).stream()
                .noneMatch(statement -> statement instanceof ExecutablePreparedStatement
                        || !SqlGeneratorFactory.getInstance().supports(statement, database)
                        || SqlGeneratorFactory.getInstance().generateStatementsVolatile(statement, database));
    }

    /** A tag only marks Liquibase's own history. */
    private List<Change> changes(ChangeSet changeSet) {
        return changeSet.getChanges().stream()
                .filter(change -> !(change instanceof TagDatabaseChange))
                .filter(change -> !(change instanceof DbmsTargetedChange targeted)
                        || DatabaseList.definitionMatches(targeted.getDbms(), database, true))
                .toList();
    }

    List<String> statements(ChangeSet changeSet, String place) {
        database.setObjectQuotingStrategy(changeSet.getObjectQuotingStrategy());
        List<String> statements = new ArrayList<>();
        for (Change change : changes(changeSet)) {
            ValidationErrors errors = change.validate(database);
            if (errors.hasErrors()) {
                throw MigrationStop.invalid(place + " is wrong: " + String.join("; ", errors.getErrorMessages()));
            }
            for (SqlStatement statement : change.generateStatements(database)) {
                for (Sql sql : SqlGeneratorFactory.getInstance().generateSql(statement, database)) {
                    String text = TextEscapes.fromDriver(sql.toSql());
                    for (SqlVisitor modifier : changeSet.getSqlVisitors()) {
                        text = modifier.modifySql(text, database);
                    }
                    statements.add(text.strip());
                }
            }
        }
        return statements;
    }
}
