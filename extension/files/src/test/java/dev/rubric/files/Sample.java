package dev.rubric.files;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A schema of ordinary columns, and ways to read bytes by it. */
final class Sample {
    static final Schema ITEM = Schemas.parse("""
            @schema Item {
                id: int
                name: string(required) | {title: "Product"}
                unitPrice: decimal
                stock: int
                addedOn: date
                seenAt: datetime
                opens: time
                active: bool
                code: string
            }
            """).get("Item");

    private Sample() {}

    static RecordReader open(String file, byte[] content, ReadOptions options) {
        return RecordReader.open(ITEM, new ByteArrayInputStream(content), file, options);
    }

    static RecordReader open(String csv) {
        return open("items.csv", utf8(csv), ReadOptions.defaults());
    }

    static List<SchemaRecord> read(String csv) {
        return read("items.csv", utf8(csv), ReadOptions.defaults());
    }

    static List<SchemaRecord> read(String file, byte[] content, ReadOptions options) {
        try (RecordReader reader = open(file, content, options)) {
            return validated(reader);
        }
    }

    static List<SchemaRecord> validated(RecordReader reader) {
        List<SchemaRecord> records = new ArrayList<>();
        reader.forEach(record -> records.add(record.validate()));
        return records;
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
