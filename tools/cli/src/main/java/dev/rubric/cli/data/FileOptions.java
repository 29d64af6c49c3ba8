package dev.rubric.cli.data;

import dev.rubric.Schema;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.files.DateOrder;
import dev.rubric.files.ReadOptions;
import dev.rubric.files.RecordReader;
import dev.rubric.files.UnreadableFileException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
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

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "The character between cells, or `tab`.")
    @Nullable
    String delimiter;

    @Option(names = "--decimal-mark", paramLabel = "MARK", description = "`.` or `,`; the other then groups thousands.")
    @Nullable
    Character decimalMark;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, for a date such as 03/04/2024.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--first-year",
            paramLabel = "YEAR",
            description = "Take two-digit years as the hundred years from this one.")
    @Nullable
    Integer firstYear;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
    @Nullable
    String sheet;

    @Option(
            names = "--max-unpacked",
            paramLabel = "MB",
            description = "The size that a workbook may unpack to. Default: 256.")
    @Nullable
    Integer maxUnpacked;

    interface Reading {
        Exit with(RecordReader reader) throws IOException, SQLException;
    }

    /** Opens the file, or standard input for {@code -}, and passes on its warnings however the work ends. */
    Exit read(Invocation call, Schema schema, Path file, boolean partial, Reading work)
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
            throw new CommandFailure(Exit.REFUSED, forCommandLine(String.valueOf(refused.getMessage())), refused);
        }
    }

    /** The library names each option as it is here and as it is in Java. */
    private static String forCommandLine(String message) {
        return message.replaceAll(" \\(ReadOptions\\.\\w+\\)", "");
    }

    private ReadOptions options() {
        ReadOptions options = ReadOptions.defaults();
        options = encoding == null ? options : options.charset(charset(encoding));
        options = delimiter == null ? options : options.delimiter(character(delimiter));
        options = decimalMark == null ? options : options.decimalMark(decimalMark);
        options = dateOrder == null ? options : options.dateOrder(dateOrder);
        options = firstYear == null ? options : options.firstYear(firstYear);
        options = sheet == null ? options : options.sheet(sheet);
        return maxUnpacked == null ? options : options.maxUnpackedBytes((long) maxUnpacked << 20);
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new CommandFailure(
                    Exit.WRONG_CALL,
                    "there is no encoding `" + name + "`; use a name such as UTF-8, windows-1250 or Shift_JIS",
                    unknown);
        }
    }

    private static char character(String delimiter) {
        if (delimiter.equalsIgnoreCase("tab") || delimiter.equals("\\t")) {
            return '\t';
        } else if (delimiter.length() != 1) {
            throw new CommandFailure(Exit.WRONG_CALL, "--delimiter takes one character, or `tab`");
        }
        return delimiter.charAt(0);
    }
}
