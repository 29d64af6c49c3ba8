package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.input.InputFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The parts in a workbook's zip file, and the relationships by which one finds another. */
final class WorkbookZip implements Closeable {
    private final ZipFile zip;
    private final WorkbookLimit limit;
    private final Map<String, ZipPart> parts = new HashMap<>();

    private record ZipPart(ZipArchiveEntry entry, WorkbookLimit.PartFacts facts) {}

    /**
     * A link to another part.
     *
     * @param kind the last word of its type, such as {@code worksheet}
     */
    record Relationship(String id, String kind, String part) {}

    WorkbookZip(InputFile input) throws IOException {
        limit = new WorkbookLimit(input);
        zip = ZipFile.builder().setPath(input.path()).get();
        try {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            entries.forEach(entry -> limit.declare(entry.getSize()));
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    parts.put(partName(entry.getName()), new ZipPart(entry, limit.measure(in)));
                }
            }
        } catch (IOException | RuntimeException failure) {
            zip.close();
            throw failure;
        }
    }

    /** One spelling of a path, which may be in any case, escaped as in a URL, or written for Windows. */
    private static String partName(String path) {
        String unescaped = URLDecoder.decode(
                path.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
        Deque<String> steps = new ArrayDeque<>();
        for (String step : unescaped.toLowerCase(Locale.ROOT).split("[/\\\\]", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    boolean has(String name) {
        return parts.containsKey(name);
    }

    boolean hasTrailer(String name) throws IOException {
        return part(name).facts.hasTrailer();
    }

    private ZipPart part(String name) throws IOException {
        ZipPart part = parts.get(name);
        if (part == null) {
            throw new IOException("There is no part " + name);
        }
        return part;
    }

    /** At the part's root element, whose depth is 1. */
    PartReader open(String name) throws IOException {
        ZipPart part = part(name);
        limit.requireShortValues(part.facts);
        PartReader xml = new PartReader(zip.getInputStream(part.entry));
        try {
            xml.nextChild(0);
            return xml;
        } catch (IOException | RuntimeException damage) {
            xml.close();
            throw damage;
        }
    }

    /** Those of a part, or for {@code ""} those of the whole file. */
    List<Relationship> relationships(String name) throws IOException {
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + name.substring(folder.length()) + ".rels";
        List<Relationship> found = new ArrayList<>();
        if (has(list)) {
            try (PartReader xml = open(list)) {
                while (xml.nextChild(1, "Relationship")) {
                    String type = xml.attribute("Type", "");
                    String target = xml.attribute("Target", "");
                    found.add(new Relationship(
                            xml.attribute("Id", ""),
                            type.substring(type.lastIndexOf('/') + 1),
                            partName(target.startsWith("/") ? target : folder + target)));
                }
            }
        }
        return found;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
