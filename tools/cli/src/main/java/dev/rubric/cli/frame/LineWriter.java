package dev.rubric.cli.frame;

import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.UnaryOperator;

/** Text in UTF-8 with {@code \n} line ends, whatever the platform and locale. */
final class LineWriter extends PrintWriter {
    private final UnaryOperator<String> filter;
    private final boolean flushesLines;

    LineWriter(OutputStream stream, UnaryOperator<String> filter, boolean flushesLines) {
        super(new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
        this.filter = filter;
        this.flushesLines = flushesLines;
    }

    @Override
    public void write(String text) {
        super.write(filter.apply(text));
    }

    @Override
    public void println() {
        write('\n');
        if (flushesLines) {
            flush();
        }
    }
}
