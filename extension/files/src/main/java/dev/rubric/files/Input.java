package dev.rubric.files;

import dev.rubric.internal.bridge.ValueReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that is being read: its bytes, its options, and what there is to say about it. */
final class Input {
    private static final int MOST_WARNINGS = 100;
    private static final int LONGEST_QUOTED = 60;

    private final Path path;
    private final String name;
    private final ReadOptions options;
    private final ValueReader values;
    private final Set<String> warnings = new LinkedHashSet<>();
    private long position;

    Input(Path path, String name, ReadOptions options, ValueReader values) {
        this.path = path;
        this.name = name;
        this.options = options;
        this.values = values;
    }

    Path path() {
        return path;
    }

    String name() {
        return name;
    }

    ReadOptions options() {
        return options;
    }

    ValueReader values() {
        return values;
    }

    InputStream open() throws IOException {
        return new FilterInputStream(Files.newInputStream(path)) {
            private long count;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                count += Math.max(0, read);
                position = count;
                return read;
            }
        };
    }

    /** How many bytes the pass that read last has taken. */
    long position() {
        return position;
    }

    byte[] start(int length) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(name, null, "is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(length);
        }
    }

    void warn(String warning) {
        if (warnings.size() < MOST_WARNINGS) {
            warnings.add(name + ": " + warning);
        }
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    UnreadableFileException refuse(long line, String problem) {
        return refuse(line, problem, null);
    }

    UnreadableFileException refuse(long line, String problem, @Nullable Throwable cause) {
        return new UnreadableFileException(name, line, problem, cause);
    }

    /** The file's own text, made fit for a message: short, and with nothing that a terminal would act on. */
    static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text;
        return "`" + shown.replaceAll("\\p{Cc}", " ") + "`";
    }
}
