package dev.rubric.cli.data;

import dev.rubric.ValidationError;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.FileFormat;
import dev.rubric.files.RecordReader;
import dev.rubric.files.RejectWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file of {@code --rejects}, if there is to be one. It is made at once, so that a bad path stops the import early. */
final class RejectsFile implements AutoCloseable {
    private final @Nullable OutputFile file;
    private final FileFormat format;
    private final RecordReader reader;
    private @Nullable RejectWriter writer;

    RejectsFile(@Nullable Path path, RecordReader reader, boolean trees) throws IOException {
        this.format = FileFormat.ofFileName(String.valueOf(path)).orElse(trees ? FileFormat.JSONL : FileFormat.CSV);
        if (trees && format != FileFormat.JSON && format != FileFormat.JSONL) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "the rows have children, which " + format + " cannot hold; give --rejects a .jsonl or .json file");
        }
        this.file = path == null ? null : new OutputFile(path);
        this.reader = reader;
    }

    void add(int row, List<ValidationError> errors) {
        if (file != null) {
            writer(file).write(row, errors);
        }
    }

    /** With no rejects too, or those of an earlier run would pass for this one's. */
    void publish() throws IOException {
        if (file != null) {
            writer(file).close();
            file.publish();
        }
    }

    private RejectWriter writer(OutputFile to) {
        if (writer == null) {
            writer = reader.rejects(format, to.stream());
        }
        return writer;
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (writer != null) {
                writer.close();
            }
        }
    }
}
