package dev.rubric.liquibase.internal.run;

import java.util.List;
import java.util.Map;
import liquibase.Contexts;
import liquibase.GlobalConfiguration;
import liquibase.LabelExpression;
import liquibase.RuntimeEnvironment;
import liquibase.Scope;
import liquibase.changelog.ChangeLogIterator;
import liquibase.changelog.ChangeLogParameters;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.changelog.filter.ContextChangeSetFilter;
import liquibase.changelog.filter.DbmsChangeSetFilter;
import liquibase.changelog.filter.IgnoreChangeSetFilter;
import liquibase.changelog.filter.LabelChangeSetFilter;
import liquibase.changelog.visitor.ListVisitor;
import liquibase.database.Database;
import liquibase.exception.LiquibaseException;
import liquibase.logging.core.NoOpLogService;
import liquibase.parser.ChangeLogParserFactory;
import liquibase.resource.ResourceAccessor;
import liquibase.ui.LoggerUIService;

/** Parses changelogs and selects their changesets as Liquibase would for this database, which may be offline. */
public record ChangelogParser(Database database, Contexts contexts, LabelExpression labels) {
    /** Runs the work in a Liquibase scope that prints nothing and sends no analytics. */
    public static <T> T silently(ResourceAccessor resources, Scope.ScopedRunnerWithReturn<T> work) throws Exception {
        Map<String, Object> settings = Map.of(
                Scope.Attr.ui.name(),
                new LoggerUIService(),
                Scope.Attr.logService.name(),
                new NoOpLogService(),
                Scope.Attr.resourceAccessor.name(),
                resources,
                GlobalConfiguration.PRESERVE_SCHEMA_CASE.getKey(),
                true,
                "liquibase.analytics.enabled",
                false);
        return Scope.child(settings, work);
    }

    public DatabaseChangeLog parse(String path, ResourceAccessor resources) throws Exception {
        ChangeLogParameters parameters = new ChangeLogParameters(database);
        parameters.setContexts(contexts);
        parameters.setLabels(labels);
        return Scope.child(
                Map.of(Scope.Attr.resourceAccessor.name(), resources),
                () -> ChangeLogParserFactory.getInstance()
                        .getParser(path, resources)
                        .parse(path, parameters, resources));
    }

    /** Those that Liquibase's {@code update} would consider under these contexts and labels, in its order. */
    public List<ChangeSet> changeSets(DatabaseChangeLog log) throws LiquibaseException {
        ListVisitor all = new ListVisitor();
        new ChangeLogIterator(
                        log,
                        new ContextChangeSetFilter(contexts),
                        new LabelChangeSetFilter(labels),
                        new DbmsChangeSetFilter(database),
                        new IgnoreChangeSetFilter())
                .run(all, new RuntimeEnvironment(database, contexts, labels));
        return all.getSeenChangeSets();
    }
}
