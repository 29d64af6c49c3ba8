package dev.rubric.files.internal.sink;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.rubric.files.internal.cell.FormulaGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Delimited text in UTF-8. */
public final class CsvSink implements RowSink {
    private final CsvWriter csv;
    private final List<String> columns;
    private final boolean[] json;

    public CsvSink(OutputStream out, char delimiter, List<String> columns, boolean[] json) {
        this.csv = CsvWriter.builder()
                .fieldSeparator(delimiter)
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new Quoting())
                .build(out);
        this.columns = columns;
        this.json = json.clone();
        csv.writeRecord(columns.stream().map(FormulaGuard.TEXT_FILE::add).toList());
    }

    @Override
    public void write(Map<String, @Nullable Object> row) {
        write(columns.stream().map(row::get).toArray());
    }

    @Override
    public void write(@Nullable Object[] values) {
        String[] cells = new String[values.length];
        for (int i = 0; i < cells.length; i++) {
            Object value = values[i];
            cells[i] = value == null ? "" : RowSink.text(value, json[i], FormulaGuard.TEXT_FILE);
        }
        csv.writeRecord(cells);
    }

    @Override
    public void close() throws IOException {
        csv.flush();
    }

    /** A spreadsheet may split at another delimiter than ours, which would start a new cell past the guard. */
    private static final class Quoting implements QuoteStrategy {
        @Override
        public boolean quoteValue(int line, int column, String value) {
            return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0 || value.indexOf(',') >= 0;
        }
    }
}
