package dev.rubric.cli.data;

import dev.rubric.cli.frame.Action;
import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.files.FileFormat;
import dev.rubric.files.RecordWriter;
import dev.rubric.internal.engine.CompiledSchema;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Streams a table in key order.")
final class ExportCommand implements Action {
    @Parameters(paramLabel = "NAME", description = "The schema.")
    String name = "";

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "csv, tsv, json, jsonl or xlsx. Default: by the name of --out; else jsonl with --json; else csv.")
    @Nullable
    FileFormat format;

    @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
    @Nullable
    Path out;

    @Override
    public Exit run(Invocation call) throws IOException, SQLException {
        CompiledSchema schema = call.schemas().get(name);
        StoredRows rows = new StoredRows(schema);

        if (out == null || out.toString().equals("-")) {
            write(call, schema, rows, call.surroundings().out());
            return Exit.DONE;
        }
        try (OutputFile file = new OutputFile(call.resolve(out))) {
            long count = write(call, schema, rows, file.stream());
            file.publish();
            call.err().println("Wrote " + RowReport.rows(count) + " to " + out + ".");
        }
        return Exit.DONE;
    }

    private long write(Invocation call, CompiledSchema schema, StoredRows rows, OutputStream stream)
            throws SQLException {
        FileFormat chosen = format != null
                ? format
                : FileFormat.ofFileName(String.valueOf(out)).orElse(call.json() ? FileFormat.JSONL : FileFormat.CSV);
        RecordWriter writer = RecordWriter.open(schema, chosen, stream);
        PlainImport plainImport = new PlainImport(schema, chosen, rows);
        // Without --out the rows may be going to the terminal, where a bar would garble them.
        long count = rows.forEach(call, "Exporting", out != null, row -> {
            writer.write(row);
            plainImport.attempt(row);
        });
        // Not on a failure: a file that ends well would pass for the whole table.
        writer.close();
        plainImport.warnOfHarm(call);
        return count;
    }
}
