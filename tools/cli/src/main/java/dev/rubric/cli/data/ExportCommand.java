package dev.rubric.cli.data;

import dev.rubric.FieldDescriptor;
import dev.rubric.Schema;
import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.FileFormat;
import dev.rubric.files.RecordWriter;
import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Temporals;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Exports a table's rows in primary key order.")
final class ExportCommand implements CommandAction {
    /** As PostgreSQL keeps them. */
    private static final int SECOND_DIGITS = 6;

    @Parameters(paramLabel = "NAME", description = "The schema.")
    String name = "";

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "csv, tsv, json, jsonl or xlsx. Default: the extension of --out, or jsonl with --json or --include, or csv.")
    @Nullable
    FileFormat format;

    @Option(names = "--out", paramLabel = "FILE", description = "The file to write. Default: standard output.")
    @Nullable
    Path out;

    @Option(
            names = "--include",
            paramLabel = "RELATION",
            split = ",",
            description = "Write these related rows with each row, as in lines or lines.parts. For json and jsonl.")
    List<String> includes = new ArrayList<>();

    @Option(
            names = "--blank-tenant",
            description = "With --tenant, leave the tenant field blank, so that another tenant can import the file.")
    boolean blankTenant;

    @Option(
            names = "--as-of",
            paramLabel = "INSTANT",
            description = "Write the rows as they were then, as in 2026-03-31T18:00:00Z. For schemas with @history.")
    @Nullable
    String asOf;

    @Mixin
    TenantOptions tenants = new TenantOptions();

    @Override
    public ExitStatus run(CommandCall call) throws IOException, SQLException {
        if (blankTenant && tenants.tenant == null) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL, "--blank-tenant is for one tenant's rows; give --tenant VALUE");
        }
        CompiledSchema schema = call.schemas().get(name);
        StoredRows rows = new StoredRows(
                call, schema, IncludedRelation.parse(schema.descriptor(), includes), tenants, instant(schema));

        if (out == null || out.toString().equals("-")) {
            write(call, schema, rows, call.surroundings().out());
            return ExitStatus.DONE;
        }
        try (OutputFile file = new OutputFile(call.resolve(out))) {
            long count = write(call, schema, rows, file.stream());
            file.publish();
            call.err().println("Wrote " + RowReport.rows(count) + " to " + out + ".");
        }
        return ExitStatus.DONE;
    }

    private @Nullable Instant instant(CompiledSchema schema) {
        if (asOf == null) {
            return null;
        }
        Instant instant = Temporals.instant(asOf, schema.schemas().settings().zone(), false, SECOND_DIGITS);
        if (instant == null) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "--as-of takes a date and a time, as in 2026-03-31T18:00:00Z, but got " + Json.write(asOf));
        }
        return instant;
    }

    /** History has no hidden fields, and a blank column for one would clear it on import. */
    private Schema columns(CommandCall call, CompiledSchema schema) {
        String[] hidden = schema.descriptor().fields().stream()
                .filter(FieldDescriptor::isHidden)
                .map(FieldDescriptor::name)
                .toArray(String[]::new);
        if (asOf == null || hidden.length == 0) {
            return schema;
        }
        call.warn("history keeps no hidden fields, so the file lacks " + String.join(", ", hidden));
        // Only JSON holds relations, and it leaves out what a record lacks.
        return includes.isEmpty() ? schema.omit(hidden) : schema;
    }

    private long write(CommandCall call, CompiledSchema schema, StoredRows rows, OutputStream stream)
            throws SQLException {
        FileFormat chosen = format != null
                ? format
                : FileFormat.ofFileName(String.valueOf(out))
                        .orElse(call.json() || !includes.isEmpty() ? FileFormat.JSONL : FileFormat.CSV);
        RecordWriter writer = RecordWriter.open(columns(call, schema), chosen, stream, includes);
        PlainImport plainImport = new PlainImport(schema, chosen, rows, rows.included());
        // Without --out the rows may be going to the terminal, where a bar would garble them.
        long count = rows.forEach(call, "Exporting", out != null, row -> {
            writer.write(blankTenant ? TenantBlanks.of(row) : row);
            plainImport.attempt(row);
        });
        // Not on a failure: a file that ends well would pass for the whole table.
        writer.close();
        plainImport.warnOfHarm(call);
        warnOfUnowned(call, rows.included());
        return count;
    }

    private static void warnOfUnowned(CommandCall call, List<IncludedRelation> included) {
        for (IncludedRelation each : included) {
            if (each.relation().isOwned()) {
                warnOfUnowned(call, each.below());
            } else {
                call.warn(each.owner().name() + "." + each.relation().name()
                        + " is not `owned`, so an import of this file ignores it");
            }
        }
    }
}
