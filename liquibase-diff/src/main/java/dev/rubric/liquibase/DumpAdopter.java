package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.dump.DumpStatement;
import dev.rubric.liquibase.internal.dump.SchemaDump;
import dev.rubric.liquibase.internal.run.PlainStatements;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes the first file from a dump, and proves that it gives the tables of the schemas. */
final class DumpAdopter {
    private final ScratchReplay replay;
    private final Schemas schemas;
    private final Connection connection;

    DumpAdopter(ScratchReplay replay, Schemas schemas) {
        this.replay = replay;
        this.schemas = schemas;
        this.connection = replay.runner().connection();
    }

    Migration make(ChangelogFolder folder, String slug, Path source) throws Exception {
        List<String> made = replay.lineage().files();
        if (!made.isEmpty()) {
            throw MigrationException.refused("--from makes a changelog's first file, and this one has " + made.get(0)
                    + ". Nothing was written. To start again, delete its files and run `rubric baseline` afterwards.");
        }
        String file = folder.nextFile(slug);
        Set<String> tables = TableSpec.all(schemas).stream()
                .map(TableSpec::name)
                .filter(name -> name.schema() == null)
                .map(TableSpec.Name::table)
                .collect(Collectors.toSet());
        SchemaDump dump = new SchemaDump(source, tables, connection);
        replay.run(replay.entries());
        Plan planned = replay.plan(schemas, Optional.empty()).plan();
        // No step is blocked for want of a type or a view, since the dump brings those.
        List<Step> created = planned.steps().stream()
                .map(step -> new Step(step.table(), Risk.SAFE, step.description(), List.of(), 0, List.of()))
                .toList();
        String scratchSchema =
                PlainStatements.texts(connection, "SELECT current_schema()").get(0);
        String xml = dump.xml(file, dropsAfter(dump, source), scratchSchema);
        Plan left = new MigrationMaker(replay, schemas).tryOut(file, xml, Optional.empty());
        if (!left.isEmpty()) {
            throw MigrationException.refused(
                    "Nothing was written, since " + source
                            + " does not match the schemas. It lacks:\n\n" + left
                            + "\nStart from what `rubric introspect` prints for the same database, and change it after this file.");
        }
        return new Migration(
                folder.addMade(file, slug, xml, replay.lineage().nextSnapshot(file, schemas)),
                new Plan(created, List.of(), planned.sql()));
    }

    /** A first run, one statement at a time, which tells the line that fails and what there is to roll back. */
    private List<String> dropsAfter(SchemaDump dump, Path source) throws SQLException {
        List<String> before = replay.scratch().drops();
        try {
            for (DumpStatement statement : dump.statements()) {
                try {
                    PlainStatements.execute(connection, statement.sql());
                } catch (SQLException failure) {
                    throw ScratchReplay.failed(
                            source + ":" + statement.line() + ": the statement",
                            failure,
                            "If it needs an extension, a role or a newer PostgreSQL, give --scratch-db a server that has it.");
                }
            }
            // Other database schemas may have come to use an extension or a schema.
            return replay.scratch().drops().stream()
                    .filter(drop -> !before.contains(drop) && !drop.matches("(?s)DROP (extension|schema) .*"))
                    .toList();
        } finally {
            connection.rollback();
        }
    }
}
