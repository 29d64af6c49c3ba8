package dev.rubric.files.internal.sink;

import dev.rubric.files.internal.cell.JsonNulls;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.PlainRows;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Canonical JSON, an object on each line, with or without an array around them. */
public final class JsonSink implements RowSink {
    private final Writer out;
    private final List<String> columns;
    private final boolean array;
    private boolean empty = true;

    public JsonSink(OutputStream out, List<String> columns, boolean array) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        this.columns = columns;
        this.array = array;
    }

    @Override
    public void write(Map<String, @Nullable Object> row) throws IOException {
        writeLine(CanonicalValues.json(JsonNulls.listedIn(row)));
    }

    @Override
    public void write(@Nullable Object[] values) throws IOException {
        writeLine(PlainRows.json(columns, values));
    }

    private void writeLine(String object) throws IOException {
        if (array) {
            out.write(empty ? "[\n" : ",\n");
        }
        out.write(object);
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
