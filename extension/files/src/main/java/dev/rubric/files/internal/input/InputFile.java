package dev.rubric.files.internal.input;

import dev.rubric.internal.bridge.ValueReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that is being read: its bytes, its options, and what there is to say about it. */
public final class InputFile {
    private static final int MOST_WARNINGS = 100;
    private static final int LONGEST_QUOTED = 60;

    private final Path path;
    private final String name;
    private final ReadSettings options;
    private final ValueReader values;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<String> doubts = new ArrayList<>();
    private final Refusals refusals;
    private @Nullable RuntimeException lastRefusal;
    private long position;

    /** Makes the public exception for a file that cannot be read, which only the API package can. */
    public interface Refusals {
        RuntimeException of(String file, long line, String problem, @Nullable Throwable cause);
    }

    public InputFile(Path path, String name, ReadSettings options, ValueReader values, Refusals refusals) {
        this.path = path;
        this.name = name;
        this.options = options;
        this.values = values;
        this.refusals = refusals;
    }

    public Path path() {
        return path;
    }

    public String name() {
        return name;
    }

    public ReadSettings options() {
        return options;
    }

    public ValueReader values() {
        return values;
    }

    public InputStream open() throws IOException {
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
    public long position() {
        return position;
    }

    public byte[] start(int length) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(name, null, "is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(length);
        }
    }

    public void warn(String warning) {
        if (warnings.size() < MOST_WARNINGS) {
            warnings.add(name + ": " + warning);
        }
    }

    /** Warns of an assumption that could also be why the header does not fit. */
    public void doubt(String warning) {
        warn(warning);
        doubts.add(warning);
    }

    /** Refuses the header, and adds each {@link #doubt}, since a file that does not open shows no warnings. */
    public RuntimeException refuseHeader(long line, String problem) {
        return refuse(line, doubts.isEmpty() ? problem : problem + ". Note that " + String.join(". Also, ", doubts));
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public RuntimeException refuse(long line, String problem) {
        return refuse(line, problem, null);
    }

    public RuntimeException refuse(long line, String problem, @Nullable Throwable cause) {
        lastRefusal = refusals.of(name, line, problem, cause);
        return lastRefusal;
    }

    /** Refuses the whole file for a failure, unless that is a refusal already. */
    public RuntimeException refuseFor(Exception failure, String problem) {
        return lastRefusal != null && lastRefusal == failure ? lastRefusal : refuse(0, problem, failure);
    }

    /** The file's own text, made fit for a message: short, and with nothing that a terminal would act on. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text;
        return "`" + shown.replaceAll("\\p{Cc}", " ") + "`";
    }
}
