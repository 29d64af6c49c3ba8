package dev.rubric.files.internal.sink;

import dev.rubric.files.internal.cell.JsonNulls;
import dev.rubric.internal.bridge.CanonicalValues;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Canonical JSON, an object on each line, with or without an array around them. */
public final class JsonSink implements RowSink {
    private final Writer out;
    private final boolean array;
    private boolean empty = true;

    public JsonSink(OutputStream out, boolean array) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        this.array = array;
    }

    @Override
    public void write(Map<String, @Nullable Object> row) throws IOException {
        if (array) {
            out.write(empty ? "[\n" : ",\n");
        }
        out.write(CanonicalValues.json(JsonNulls.listedIn(row)));
        if (!array) {
            out.write('\n');
        }
        empty = false;
    }

    @Override
    public void close() throws IOException {
        if (array) {
            out.write(empty ? "[]\n" : "\n]\n");
        }
        out.flush();
    }
}
