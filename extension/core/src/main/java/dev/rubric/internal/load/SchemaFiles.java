package dev.rubric.internal.load;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Source;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Finds schema files in folders and on the class path, and decodes them. */
final class SchemaFiles {
    private final Predicate<String> isSchemaFile;
    private final Limits limits;
    private final Mistakes mistakes;
    private final Set<String> seen = new HashSet<>();
    private final List<Source> sources = new ArrayList<>();

    SchemaFiles(Predicate<String> isSchemaFile, Limits limits, Mistakes mistakes) {
        this.isSchemaFile = isSchemaFile;
        this.limits = limits;
        this.mistakes = mistakes;
    }

    List<Source> sources() {
        return sources;
    }

    void addText(String file, String text) {
        if (text.length() > limits.bytes()) {
            refuseSize(file);
        } else {
            sources.add(new Source(file, text.startsWith("\uFEFF") ? text.substring(1) : text));
        }
    }

    void addPath(Path path) throws IOException {
        if (!Files.exists(path)) {
            throw new NoSuchFileException(path.toString(), null, "no such schema file or folder");
        } else if (!Files.isDirectory(path)) {
            addFile(path);
            return;
        }
        try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                String name = file.getFileName().toString();
                // Editors and archivers leave hidden companions beside real files.
                if (isSchemaFile.test(name) && !name.startsWith(".")) {
                    addFile(file);
                }
            }
        }
    }

    private void addFile(Path file) throws IOException {
        if (!Files.isRegularFile(file) || seen.add(file.toRealPath().toString())) {
            try (InputStream in = Files.newInputStream(file)) {
                add(file.toString(), in);
            }
        }
    }

    void addClasspath(String location, ClassLoader loader) throws IOException {
        String name = location.replaceAll("^/+|/+$", "");
        List<URL> found = Collections.list(loader.getResources(name));
        for (URL url : found) {
            if (url.getProtocol().equals("file")) {
                addPath(pathOf(url));
                continue;
            }
            URLConnection connection = url.openConnection();
            // A cached jar is shared with the class loader, and must not be closed here.
            connection.setUseCaches(false);
            if (connection instanceof JarURLConnection jar) {
                addJar(jar);
            } else if (isSchemaFile.test(name)) {
                try (InputStream in = connection.getInputStream()) {
                    add(name, in);
                }
            } else {
                throw new IOException("Cannot list " + url + "; name each schema file in it, or pass a Schemas value");
            }
        }
    }

    private static Path pathOf(URL url) throws IOException {
        try {
            return Path.of(url.toURI());
        } catch (URISyntaxException e) {
            throw new IOException("Cannot read " + url, e);
        }
    }

    private void addJar(JarURLConnection connection) throws IOException {
        String root = connection.getEntryName().replaceAll("/$", "");
        try (JarFile jar = connection.getJarFile()) {
            for (JarEntry entry :
                    jar.stream().sorted(Comparator.comparing(JarEntry::getName)).toList()) {
                String name = entry.getName();
                boolean wanted = (name.equals(root) || name.startsWith(root + "/")) && isSchemaFile.test(name);
                if (wanted && seen.add(connection.getJarFileURL() + "!" + name)) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        add(name, in);
                    }
                }
            }
        }
    }

    private void add(String file, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(limits.bytes());
        if (in.read() >= 0) {
            refuseSize(file);
            return;
        }
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
        Charset charset = mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean malformed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String decoded = text.flip().toString();
        int nul = decoded.indexOf('\0');
        if (malformed || nul >= 0) {
            Position at = new Source(file, decoded).at(nul >= 0 ? nul : decoded.length());
            mistakes.add(at, "this file is not UTF-8 text", "save it as UTF-8");
        } else {
            addText(file, decoded);
        }
    }

    private void refuseSize(String file) {
        mistakes.add(
                new Source(file, "").at(0),
                "this file is larger than " + limits.bytes() + " bytes",
                "split it, or raise maxBytes");
    }
}
