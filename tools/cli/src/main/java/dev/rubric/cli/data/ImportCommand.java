package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.RecordReader;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.bulk.TableLoader;
import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.graph.TreeLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Inserts or updates a file's rows, matched by key, in one transaction.")
final class ImportCommand implements CommandAction {
    @Parameters(index = "0", paramLabel = "NAME", description = "The schema.")
    String name = "";

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "CSV, TSV, JSON, JSON Lines or xlsx; - is standard input.")
    Path file = Path.of("-");

    @Option(
            names = "--on",
            paramLabel = "FIELD",
            split = ",",
            description = "Match rows by this unique key, not by the primary key.")
    List<String> on = new ArrayList<>();

    @Option(names = "--update", description = "Only update existing rows. The file may have a subset of the columns.")
    boolean update;

    @Option(
            names = "--rejects",
            paramLabel = "FILE",
            description = "Import the valid rows, and write the others to this file with their errors.")
    @Nullable
    Path rejects;

    @Option(names = "--dry-run", description = "Report what would happen, and write nothing.")
    boolean dryRun;

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Mixin
    TenantOptions tenants = new TenantOptions();

    @Mixin
    AuthorOptions authors = new AuthorOptions();

    @Override
    public ExitStatus run(CommandCall call) throws IOException, SQLException {
        CompiledSchema schema = fileOptions.schema(call, name);
        if (schema.descriptor().isView()) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    schema.name() + " is declared with @view, so it is read-only; import into a table that has a key");
        }
        ImportKey key = new ImportKey(schema, on, update, fileOptions.asStored, tenants.all);
        TenantScope scope = tenants.scope(call, TableSpec.of(schema));
        Authorship authorship = authors.authorship(call, schema);
        Path source = call.resolve(file);
        if (rejects != null
                && Files.exists(call.resolve(rejects))
                && Files.exists(source)
                && Files.isSameFile(source, call.resolve(rejects))) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL, "--rejects would overwrite the file that is being imported; name another");
        }
        return fileOptions.read(call, schema, file, update, reader -> {
            boolean trees = holdsChildren(schema, reader);
            key.requireColumns(reader, file);
            try (RejectsFile refusedRows =
                    new RejectsFile(rejects == null || dryRun ? null : call.resolve(rejects), reader, trees)) {
                return load(call, schema, scope, authorship, key, reader, trees, refusedRows);
            }
        });
    }

    /** Only JSON can, which has no header. It is read up to the first row that does, mostly the first of all. */
    private static boolean holdsChildren(CompiledSchema schema, RecordReader reader) {
        return !schema.ownedRelations().isEmpty()
                && reader.fields().isEmpty()
                && StreamSupport.stream(reader.spliterator(), false)
                        .anyMatch(row -> !ArrayRecord.of(row).children().isEmpty());
    }

    private ExitStatus load(
            CommandCall call,
            CompiledSchema schema,
            TenantScope scope,
            Authorship authorship,
            ImportKey key,
            RecordReader reader,
            boolean trees,
            RejectsFile refusedRows)
            throws IOException, SQLException {
        RowReport report = new RowReport(call, "line");
        Map<String, Long> cleared = new LinkedHashMap<>();
        WriteResult result;
        try (DataConnection opened = DataConnection.open(call);
                RowProgress progress = new RowProgress(call, "Importing", reader::progress)) {
            if (trees) {
                schema.tree().forEach(owned -> opened.forWriting(TableSpec.of(owned)));
            }
            Connection connection = opened.forWriting(TableSpec.of(schema));
            // Rejects are always gathered, so that a refused file has every one of its faults named.
            BulkOptions options = BulkOptions.defaults()
                    .onProgress(progress::reached)
                    .onCleared(cleared::putAll)
                    .rejectsTo(reject -> {
                        progress.end();
                        report.add(reject.row(), reader.line(reject.row()), reject.record(), reject.errors());
                        refusedRows.add(reject.row(), reject.errors());
                        key.noteRejected(reject.row());
                    });
            options = update ? options.updateOnly() : options;
            options = dryRun ? options.dryRun() : options;
            connection.setAutoCommit(false);
            TenantOptions.enter(connection, schema.schemas(), scope);
            result = trees
                    ? new TreeLoader(schema, scope, authorship)
                            .upsert(connection, key.names(), key.watch(reader), options)
                    : new TableLoader(schema, scope, authorship)
                            .upsert(connection, key.names(), key.watch(reader), options);
            if (dryRun || isRefused(result)) {
                connection.rollback();
            } else {
                // Before the commit: rows must never be left out with no record of them.
                refusedRows.publish();
                commit(connection);
            }
        }
        key.warnOfBlanks(call, reader, file);
        conclude(call, report, result, isRefused(result) ? Map.of() : cleared);
        return result.rejected() == 0 ? ExitStatus.DONE : ExitStatus.REFUSED;
    }

    private static void commit(Connection connection) throws SQLException {
        try {
            connection.commit();
        } catch (SQLException failure) {
            if (String.valueOf(failure.getSQLState()).startsWith("08")) {
                throw new CommandFailure(
                        ExitStatus.FAILED,
                        "the connection was lost during the commit, so either every row was saved or none; check the table before importing again",
                        failure);
            }
            throw failure;
        }
    }

    private boolean isRefused(WriteResult result) {
        return result.rejected() > 0 && rejects == null;
    }

    private void conclude(CommandCall call, RowReport report, WriteResult result, Map<String, Long> cleared) {
        boolean refused = isRefused(result);
        Map<String, Object> counts = new LinkedHashMap<>();
        counts.put("inserted", refused ? 0 : result.inserted());
        counts.put("updated", refused ? 0 : result.updated());
        counts.put("unchanged", refused ? 0 : result.unchanged());
        counts.put("rejected", result.rejected());
        String verdict = refused
                ? result.rejected()
                        + " rejected, so nothing was imported. Fix the file, or import the valid rows with --rejects FILE."
                : counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey())
                        .collect(Collectors.joining(", ", "", "."));
        verdict += describe(cleared);
        if (dryRun) {
            verdict += " This was a dry run: nothing was written.";
        } else if (!refused && result.rejected() > 0) {
            verdict += " The rejected rows are in " + rejects + ".";
        }
        report.printSummary(RowReport.rows(result.total()) + ": " + verdict);
        if (call.json()) {
            counts.put("total", result.total());
            if (!cleared.isEmpty()) {
                counts.put("cleared", cleared);
            }
            call.printJson(counts);
        }
    }

    private static String describe(Map<String, Long> cleared) {
        long values = cleared.values().stream().mapToLong(Long::longValue).sum();
        return values == 0
                ? ""
                : cleared.entrySet().stream()
                        .map(count -> count.getValue() + " in " + count.getKey())
                        .collect(Collectors.joining(
                                ", ",
                                " " + values + (values == 1 ? " stored value" : " stored values") + " cleared: ",
                                "."));
    }
}
