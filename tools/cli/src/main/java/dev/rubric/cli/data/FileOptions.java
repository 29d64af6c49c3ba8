package dev.rubric.cli.data;

import dev.rubric.Schema;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.DateOrder;
import dev.rubric.files.HiddenRows;
import dev.rubric.files.ReadOptions;
import dev.rubric.files.RecordReader;
import dev.rubric.files.RepeatedHour;
import dev.rubric.files.UnreadableFileException;
import dev.rubric.internal.engine.CompiledSchema;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how a file is read. */
final class FileOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of a text file that has no byte-order mark.")
    @Nullable
    String encoding;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "The delimiter between cells, or `tab`.")
    @Nullable
    String delimiter;

    @Option(
            names = "--decimal-mark",
            paramLabel = "MARK",
            description = "The decimal separator, `.` or `,`. The other is the thousands separator.")
    @Nullable
    Character decimalMark;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "The order of a date's parts: dmy, mdy or ymd, for a date such as 03/04/2024.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--first-year",
            paramLabel = "YEAR",
            description = "Read a two-digit year as one of the 100 years that start with this year.")
    @Nullable
    Integer firstYear;

    @Option(
            names = "--repeated-hour",
            paramLabel = "WHICH",
            description = "earlier or later, for a time that daylight saving repeats or skips.")
    @Nullable
    RepeatedHour repeatedHour;

    @Option(
            names = "--null",
            paramLabel = "TEXT",
            description = "Text that means an empty cell, such as NA. Repeatable.")
    List<String> nullTexts = new ArrayList<>();

    @Option(
            names = "--list-separator",
            paramLabel = "CHAR",
            description = "The delimiter between a list's items, or `tab` or `newline`.")
    @Nullable
    String listSeparator;

    @Option(names = "--columns", paramLabel = "A,B,C", description = "The columns of a file that has no header.")
    @Nullable
    String columns;

    @Option(
            names = "--map",
            paramLabel = "HEADER=FIELD",
            description = "Read the column with this header as this field. Repeatable.")
    List<String> maps = new ArrayList<>();

    @Option(names = "--header-rows", paramLabel = "N", description = "The number of rows in the header. Default: 1.")
    @Nullable
    Integer headerRows;

    @Option(names = "--skip-footer", paramLabel = "N", description = "Skip the last N rows, such as totals.")
    int footerRows;

    @Option(names = "--hidden-rows", paramLabel = "CHOICE", description = "include or skip, for a sheet's hidden rows.")
    @Nullable
    HiddenRows hiddenRows;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
    @Nullable
    String sheet;

    @Option(
            names = "--max-unpacked",
            paramLabel = "MB",
            description = "The maximum uncompressed size of a workbook. Default: 256.")
    @Nullable
    Integer maxUnpacked;

    @Option(
            names = "--as-stored",
            description = "The file is an export: read its values unchanged, without coercers or defaults.")
    boolean asStored;

    interface Reading {
        ExitStatus with(RecordReader reader) throws IOException, SQLException;
    }

    /** A coercer that is not going to run need not be assumed. */
    CompiledSchema schema(CommandCall call, String name) {
        if (!asStored) {
            return call.checkedSchemas().get(name);
        }
        Set<String> coercers = call.schemas().all().stream()
                .flatMap(schema -> schema.descriptor().fields().stream())
                .flatMap(PlainImport::coercers)
                .collect(Collectors.toSet());
        return call.checkedSchemas(coercers).get(name);
    }

    /** Opens the file, or standard input for {@code -}, and passes on its warnings however the work ends. */
    ExitStatus read(CommandCall call, Schema schema, Path file, boolean partial, Reading work)
            throws IOException, SQLException {
        ReadOptions options = partial ? options().partial() : options();
        try (RecordReader reader = file.toString().equals("-")
                ? RecordReader.open(schema, call.surroundings().in(), "standard input", options)
                : RecordReader.open(schema, call.resolve(file), options)) {
            List<String> early = reader.warnings();
            early.forEach(warning -> call.warn(forCommandLine(warning)));
            try {
                return work.with(reader);
            } finally {
                reader.warnings().stream().skip(early.size()).forEach(warning -> call.warn(forCommandLine(warning)));
            }
        } catch (UnreadableFileException refused) {
            throw new CommandFailure(ExitStatus.REFUSED, forCommandLine(String.valueOf(refused.getMessage())), refused);
        }
    }

    /** The library names each option as it is here and as it is in Java. */
    private static String forCommandLine(String message) {
        return message.replaceAll(" \\(ReadOptions\\.\\w+\\)", "");
    }

    private ReadOptions options() {
        ReadOptions options = ReadOptions.defaults()
                .nullText(nullTexts.toArray(String[]::new))
                .skipFooter(footerRows);
        options = asStored ? options.asStored() : options;
        options = encoding == null ? options : options.charset(charset(encoding));
        options = delimiter == null ? options : options.delimiter(character("--delimiter", delimiter));
        options = decimalMark == null ? options : options.decimalMark(decimalMark);
        options = dateOrder == null ? options : options.dateOrder(dateOrder);
        options = firstYear == null ? options : options.firstYear(firstYear);
        options = sheet == null ? options : options.sheet(sheet);
        options = hiddenRows == null ? options : options.hiddenRows(hiddenRows);
        options = repeatedHour == null ? options : options.repeatedHour(repeatedHour);
        options = listSeparator == null ? options : options.listSeparator(character("--list-separator", listSeparator));
        options = columns == null ? options : options.columns(columns.split(",", -1));
        options = headerRows == null ? options : options.headerRows(headerRows);
        for (String map : maps) {
            // A header may hold an equals sign, and a field's name cannot.
            int sign = map.lastIndexOf('=');
            if (sign < 0) {
                throw new CommandFailure(
                        ExitStatus.WRONG_CALL, "--map takes HEADER=FIELD, and `" + map + "` has no `=`");
            }
            options = options.map(map.substring(0, sign), map.substring(sign + 1));
        }
        return maxUnpacked == null ? options : options.maxUnpackedBytes((long) maxUnpacked << 20);
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "there is no encoding `" + name + "`; use a name such as UTF-8, windows-1250 or Shift_JIS",
                    unknown);
        }
    }

    private static char character(String option, String text) {
        if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
            return '\t';
        } else if (text.equalsIgnoreCase("newline") || text.equals("\\n")) {
            return '\n';
        } else if (text.length() != 1) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, option + " takes one character, or `tab`");
        }
        return text.charAt(0);
    }
}
