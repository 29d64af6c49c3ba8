package dev.rubric.embedded;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/** Unpacks PostgreSQL from the class path, once for each user of a machine. */
final class ServerBinaries {
    private ServerBinaries() {}

    /** The folder that holds {@code bin}. */
    static Path unpacked() throws IOException {
        byte[] archive = archive();
        var checksum = new CRC32();
        checksum.update(archive);
        Path cache = cache();
        Path home =
                cache.resolve("postgres-" + ServerPrograms.MAJOR_VERSION + "-" + Long.toHexString(checksum.getValue()));
        if (Files.notExists(home)) {
            Path fresh = Files.createTempDirectory(cache, "unpacking-");
            try {
                unpack(archive, fresh);
                Files.move(fresh, home, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                PrivateFiles.deleteWhatCanBe(fresh);
                // Another process may have got there first.
                if (Files.notExists(home)) {
                    throw e;
                }
            }
        }
        return home;
    }

    /** Zonky's own resolver refuses a class path that reaches its jar twice, as one with a manifest's entries may. */
    private static byte[] archive() throws IOException {
        String name = System.getProperty("os.name");
        String system = name.startsWith("Mac") ? "darwin" : name.split(" ", 2)[0].toLowerCase(Locale.ROOT);
        String machine = System.getProperty("os.arch");
        String processor = switch (machine) {
            case "amd64" -> "x86_64";
            case "aarch64", "arm64" -> "arm_64";
            default -> machine;
        };
        String flavour = Files.exists(Path.of("/etc/alpine-release")) ? "-alpine_linux" : "";
        try (InputStream in =
                ServerBinaries.class.getResourceAsStream("/postgres-" + system + "-" + processor + flavour + ".txz")) {
            if (in == null) {
                throw new EmbeddedDatabaseException("There is no embedded PostgreSQL for " + name + " on " + machine
                        + "; use a server of your own");
            }
            return in.readAllBytes();
        }
    }

    /** Programs are run from here, so it must be this user's own. */
    private static Path cache() throws IOException {
        Path probe = Files.createTempFile("rubric-", "");
        var user = Files.getOwner(probe);
        Files.delete(probe);
        Path home = Path.of(System.getProperty("user.home"));
        if (home.isAbsolute() && Files.isWritable(home) && Files.getOwner(home).equals(user)) {
            try {
                return Files.createDirectories(home.resolve(".cache").resolve("rubric"));
            } catch (IOException unusable) {
                // The temporary folder will do.
            }
        }
        Path shared = Files.createDirectories(
                probe.resolveSibling("rubric-" + user.getName().replaceAll("\\W", "_")));
        if (!Files.getOwner(shared, LinkOption.NOFOLLOW_LINKS).equals(user)) {
            throw new EmbeddedDatabaseException(
                    shared + " belongs to another user. Remove it, or set java.io.tmpdir to a folder of your own");
        }
        return shared;
    }

    private static void unpack(byte[] archive, Path target) throws IOException {
        try (var tar = new TarArchiveInputStream(new XZCompressorInputStream(new ByteArrayInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = entry.resolveIn(target);
                if (entry.isDirectory()) {
                    continue;
                }
                Files.createDirectories(requireNonNull(path.getParent()));
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
                } else {
                    Files.copy(tar, path);
                    path.toFile().setExecutable(true, false);
                }
            }
        }
        target.toFile().setReadable(true, false);
        target.toFile().setExecutable(true, false);
    }
}
