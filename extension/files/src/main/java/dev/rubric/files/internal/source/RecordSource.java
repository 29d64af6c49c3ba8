package dev.rubric.files.internal.source;

import dev.rubric.files.internal.input.FilePass;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A file's records as input, in as many passes as are wanted. */
public interface RecordSource extends Closeable {
    FilePass<RawRecord> open(boolean forRejects) throws IOException;

    /** The fields that the file has, in its own order. For JSON, those seen so far. */
    List<String> fields();

    /** Likewise, the headers or keys that are no field's. */
    List<String> ignored();
}
