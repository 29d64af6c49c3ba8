package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Java serialization, for tests. */
final class Streams {
    /** Two in a row: the schemas' instance, and their fingerprint. */
    private static final Pattern MARK = Pattern.compile("\\$([0-9a-f-]{36})\\$[0-9a-f-]{36}");

    private Streams() {}

    static byte[] write(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return in.readObject();
        }
    }

    @SuppressWarnings("unchecked")
    static <T> T copy(T value) throws IOException, ClassNotFoundException {
        return (T) read(write(value));
    }

    /** As another JVM would have written it. */
    static byte[] writeElsewhere(Object value) throws IOException {
        byte[] bytes = write(value);
        Matcher mark = MARK.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
        assertThat(mark.find()).isTrue();
        return replace(bytes, mark.group(1), UUID.randomUUID().toString());
    }

    static byte[] replace(byte[] bytes, String text, String other) {
        String all = new String(bytes, StandardCharsets.ISO_8859_1);
        assertThat(all).contains(text);
        return all.replace(text, other).getBytes(StandardCharsets.ISO_8859_1);
    }

    /** Equality sees only the entries. */
    static void assertSame(SchemaRecord copy, SchemaRecord record) {
        assertThat(copy).isEqualTo(record);
        assertThat(stateOf(copy)).isEqualTo(stateOf(record));
    }

    private static List<Object> stateOf(SchemaRecord record) {
        return List.of(
                record.schema().name(),
                record.toJson(),
                record.isValid(),
                record.errorList(),
                record.warnings(),
                record.schema().fields().stream().map(record::isSupplied).toList());
    }
}
