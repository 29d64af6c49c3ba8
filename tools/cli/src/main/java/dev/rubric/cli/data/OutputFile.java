package dev.rubric.cli.data;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A file that appears whole or not at all, so that a failed run never spoils an earlier one's. */
final class OutputFile implements AutoCloseable {
    private final Path target;
    private final @Nullable Path draft;
    private final OutputStream stream;

    OutputFile(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a folder, not a file");
        }
        boolean replaces = Files.isRegularFile(path);
        // A pipe or a device can only be written in place.
        boolean inPlace = Files.exists(path) && !replaces;
        target = replaces ? path.toRealPath() : path;
        draft = inPlace ? null : target.resolveSibling(".rubric-" + UUID.randomUUID() + ".part");
        try {
            stream = new BufferedOutputStream(
                    draft == null
                            ? Files.newOutputStream(path)
                            : Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW));
        } catch (NoSuchFileException | AccessDeniedException refused) {
            throw new IOException(
                    path + " cannot be written: "
                            + (refused instanceof NoSuchFileException
                                    ? "its folder does not exist"
                                    : "permission denied"),
                    refused);
        }
        if (draft != null) {
            draft.toFile().deleteOnExit();
            if (replaces && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
        }
    }

    OutputStream stream() {
        return stream;
    }

    void publish() throws IOException {
        stream.close();
        if (draft != null) {
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        try (stream) {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
