package dev.rubric.files;

import dev.rubric.files.internal.input.PartOrder;
import dev.rubric.files.internal.input.ReadSettings;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file does not say about itself. Immutable: each method returns a new value.
 *
 * <pre>{@code
 * ReadOptions.defaults().dateOrder(DateOrder.DMY).decimalMark(',')
 * }</pre>
 */
public final class ReadOptions {
    // Assigned only while a copy is being made.
    private @Nullable Charset charset;
    private @Nullable Character delimiter;
    private @Nullable Character decimalMark;
    private @Nullable DateOrder dateOrder;
    private @Nullable Integer firstYear;
    private @Nullable String sheet;
    private long maxUnpackedBytes = 256L << 20;
    private boolean partial;
    private boolean fromRequest;

    private ReadOptions() {}

    /** Everything is found from the file, and where that fails the file is refused. */
    public static ReadOptions defaults() {
        return new ReadOptions();
    }

    /** The encoding of a text file that has no byte-order mark. */
    public ReadOptions charset(Charset charset) {
        return with(copy -> copy.charset = charset);
    }

    public ReadOptions delimiter(char delimiter) {
        if (delimiter == '"' || delimiter == '\n' || delimiter == '\r') {
            throw new IllegalArgumentException("The delimiter cannot be a quote or a line end");
        }
        return with(copy -> copy.delimiter = delimiter);
    }

    /** A point or a comma; the other is then taken to group thousands. A number that does not fit fails its row. */
    public ReadOptions decimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new IllegalArgumentException("The decimal mark is '.' or ','");
        }
        return with(copy -> copy.decimalMark = mark);
    }

    /** A date that does not fit this order fails its row. */
    public ReadOptions dateOrder(DateOrder order) {
        return with(copy -> copy.dateOrder = order);
    }

    /** Takes two-digit years, as the hundred years from this one: with 1950, 50 is 1950 and 49 is 2049. */
    public ReadOptions firstYear(int year) {
        if (year < 100 || year > 9900) {
            throw new IllegalArgumentException("The first year is a whole year, such as 1950");
        }
        return with(copy -> copy.firstYear = year);
    }

    /** The sheet of a workbook, by name. */
    public ReadOptions sheet(String name) {
        return with(copy -> copy.sheet = name);
    }

    /** The size that a workbook may unpack to: 256 MB by default. */
    public ReadOptions maxUnpackedBytes(long bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("The limit on a workbook's size must be positive");
        }
        return with(copy -> copy.maxUnpackedBytes = bytes);
    }

    /** The rows change existing records, so the file may lack required columns. */
    public ReadOptions partial() {
        return with(copy -> copy.partial = true);
    }

    /** The file is a client's upload: {@code readOnly} fields, generated keys and timestamps are ignored. */
    public ReadOptions fromRequest() {
        return with(copy -> copy.fromRequest = true);
    }

    ReadSettings settings() {
        PartOrder order = dateOrder == null ? null : PartOrder.valueOf(dateOrder.name());
        return new ReadSettings(
                charset, delimiter, decimalMark, order, firstYear, sheet, maxUnpackedBytes, partial, fromRequest);
    }

    private ReadOptions with(Consumer<ReadOptions> change) {
        ReadOptions copy = new ReadOptions();
        copy.charset = charset;
        copy.delimiter = delimiter;
        copy.decimalMark = decimalMark;
        copy.dateOrder = dateOrder;
        copy.firstYear = firstYear;
        copy.sheet = sheet;
        copy.maxUnpackedBytes = maxUnpackedBytes;
        copy.partial = partial;
        copy.fromRequest = fromRequest;
        change.accept(copy);
        return copy;
    }
}
