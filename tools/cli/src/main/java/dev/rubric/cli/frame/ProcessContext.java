package dev.rubric.cli.frame;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;

/**
 * What a command may know of its process.
 *
 * @param directory the base of relative paths
 * @param terminal whether a person is watching standard error
 */
public record ProcessContext(
        Path directory,
        Map<String, String> environment,
        InputStream in,
        OutputStream out,
        OutputStream err,
        boolean terminal) {
    public static ProcessContext ofProcess() {
        // System.out would hide a full disk.
        return new ProcessContext(
                Path.of(""),
                System.getenv(),
                System.in,
                new FileOutputStream(FileDescriptor.out),
                System.err,
                Boolean.getBoolean("rubric.terminal"));
    }
}
