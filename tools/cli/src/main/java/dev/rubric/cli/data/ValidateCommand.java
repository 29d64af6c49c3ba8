package dev.rubric.cli.data;

import dev.rubric.SchemaRecord;
import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.RecordReader;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "validate",
        description =
                "Validates a file against a schema, without a database. Without a file, validates the stored rows.")
final class ValidateCommand implements CommandAction {
    @Parameters(index = "0", paramLabel = "NAME", description = "The schema.")
    String name = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "CSV, TSV, JSON, JSON Lines or xlsx; - is standard input.")
    @Nullable
    Path file;

    @Option(names = "--update", description = "Treat the rows as partial updates: validate only the file's columns.")
    boolean update;

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Mixin
    TenantOptions tenants = new TenantOptions();

    @Override
    public ExitStatus run(CommandCall call) throws IOException, SQLException {
        CompiledSchema schema = fileOptions.schema(call, name);
        if (file != null && tenants.isGiven()) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "a file is validated with no tenant; to try it for one, use `rubric import --dry-run`");
        }
        return file == null
                ? checkStored(call, schema)
                : fileOptions.read(call, schema, file, update, reader -> checkFile(call, reader));
    }

    private ExitStatus checkFile(CommandCall call, RecordReader reader) {
        RowReport report = new RowReport(call, "line");
        int row = 0;
        try (RowProgress progress = new RowProgress(call, "Validating", reader::progress)) {
            for (SchemaRecord record : reader) {
                ArrayRecord checked = ArrayRecord.of(record).validateTreeNow(update);
                if (call.json() || !checked.isValid()) {
                    report.add(row, reader.line(row), checked, checked.fieldErrors());
                }
                row++;
                // JSON lines may be going to the same terminal.
                progress.reached(call.json() ? 0 : row);
            }
        }
        return conclude(report, row);
    }

    private ExitStatus checkStored(CommandCall call, CompiledSchema schema) throws SQLException {
        RowReport report =
                new RowReport(call, schema.model().requireEntity().key().isEmpty() ? "row" : "key");
        StoredRows rows = new StoredRows(call, schema, List.of(), tenants, null);
        long total = rows.forEach(call, "Validating", !call.json(), stored -> {
            // What is read is trusted; a record made from it is not, and runs no coercer again.
            ArrayRecord checked = schema.record(stored).validateNow(false);
            if (call.json() || !checked.isValid()) {
                report.add(rows.row(), rows.place(stored), checked, checked.fieldErrors());
            }
        });
        return conclude(report, total);
    }

    private static ExitStatus conclude(RowReport report, long total) {
        report.printSummary(RowReport.rows(total) + ": " + (total - report.refused()) + " valid, " + report.refused()
                + " invalid.");
        return report.refused() == 0 ? ExitStatus.DONE : ExitStatus.REFUSED;
    }
}
