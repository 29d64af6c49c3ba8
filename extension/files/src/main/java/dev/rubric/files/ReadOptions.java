package dev.rubric.files;

import dev.rubric.files.internal.input.PartOrder;
import dev.rubric.files.internal.input.ReadSettings;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file does not say about itself. Immutable: each method returns a new value.
 *
 * <pre>{@code
 * ReadOptions.defaults().dateOrder(DateOrder.DMY).decimalMark(',')
 * }</pre>
 */
public final class ReadOptions {
    private static final int MOST_HEADER_ROWS = 20;
    private static final int MOST_FOOTER_ROWS = 10_000;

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
    private boolean asStored;
    private Set<String> nullTexts = Set.of();
    private List<String> columns = List.of();
    private Map<String, String> mapped = Map.of();
    private @Nullable Character listSeparator;
    private int footerRows;
    private @Nullable Integer headerRows;
    private @Nullable RepeatedHour repeatedHour;
    private @Nullable HiddenRows hiddenRows;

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

    /** Whether the rows that a sheet hides are records. */
    public ReadOptions hiddenRows(HiddenRows choice) {
        return with(copy -> copy.hiddenRows = choice);
    }

    /** Adds texts, such as {@code NA}, that stand for a blank cell in any column. Case matters. */
    public ReadOptions nullText(String... texts) {
        Set<String> all = Stream.concat(nullTexts.stream(), Stream.of(texts).map(String::strip))
                .collect(Collectors.toUnmodifiableSet());
        return with(copy -> copy.nullTexts = all);
    }

    /**
     * The columns of a file that has no header, in order. An empty name leaves its column out. With {@link #headerRows},
     * they replace the file's own header.
     */
    public ReadOptions columns(String... names) {
        if (Stream.of(names).allMatch(String::isBlank)) {
            throw new IllegalArgumentException("The columns must name at least one field");
        }
        return with(copy -> copy.columns = List.of(names));
    }

    /** Reads the column with this header, in any case and spacing, as this field. Each call adds one. */
    public ReadOptions map(String header, String field) {
        if (header.isBlank() || field.isBlank()) {
            throw new IllegalArgumentException("A map needs both a header and a field, as in Cost=price");
        }
        Map<String, String> all = new LinkedHashMap<>(mapped);
        if (all.put(header.strip(), field.strip()) != null) {
            throw new IllegalArgumentException("The header `" + header + "` is mapped twice");
        }
        return with(copy -> copy.mapped = Collections.unmodifiableMap(all));
    }

    /** The character between the items in a list's cell. A JSON array is still read as one. */
    public ReadOptions listSeparator(char separator) {
        return with(copy -> copy.listSeparator = separator);
    }

    /** Leaves out this many rows at the end, such as totals and notes. Empty rows do not count. */
    public ReadOptions skipFooter(int rows) {
        if (rows < 0 || rows > MOST_FOOTER_ROWS) {
            throw new IllegalArgumentException("A footer has from 0 to " + MOST_FOOTER_ROWS + " rows");
        }
        return with(copy -> copy.footerRows = rows);
    }

    /** The header has this many rows. A column is named by its cells together, as in {@code Billing City}, or by one. */
    public ReadOptions headerRows(int rows) {
        if (rows < 0 || rows > MOST_HEADER_ROWS) {
            throw new IllegalArgumentException("A header has from 0 to " + MOST_HEADER_ROWS + " rows");
        }
        return with(copy -> copy.headerRows = rows);
    }

    /** Settles a time with no offset that a clock change in the schemas' zone repeats or skips. */
    public ReadOptions repeatedHour(RepeatedHour choice) {
        return with(copy -> copy.repeatedHour = choice);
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

    /**
     * The file is an export, and its values are taken as they stand: no coercer, transform or default runs, and numbers
     * and dates have their canonical spelling. A write holds only the values that it changes to their fields' rules.
     */
    public ReadOptions asStored() {
        return with(copy -> copy.asStored = true);
    }

    ReadSettings settings() {
        if (asStored && fromRequest) {
            throw new IllegalArgumentException(
                    "A client's upload cannot be read as stored; drop asStored or fromRequest");
        } else if (asStored
                && (decimalMark != null || dateOrder != null || firstYear != null || listSeparator != null)) {
            throw new IllegalArgumentException(
                    "--as-stored (ReadOptions.asStored) reads numbers, dates and lists as an export"
                            + " writes them, so it takes no --decimal-mark, --date-order, --first-year or --list-separator");
        }
        if (headerRows != null && headerRows == 0 && columns.isEmpty()) {
            throw new IllegalArgumentException("A file with no header needs --columns (ReadOptions.columns)");
        }
        PartOrder order = dateOrder == null ? null : PartOrder.valueOf(dateOrder.name());
        return new ReadSettings(
                charset,
                delimiter,
                decimalMark,
                order,
                firstYear,
                sheet,
                maxUnpackedBytes,
                partial,
                fromRequest,
                asStored,
                nullTexts,
                columns,
                mapped,
                listSeparator,
                footerRows,
                asStored && headerRows == null && columns.isEmpty() ? Integer.valueOf(1) : headerRows,
                repeatedHour == null ? null : repeatedHour == RepeatedHour.LATER,
                hiddenRows == null ? null : hiddenRows == HiddenRows.INCLUDE);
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
        copy.asStored = asStored;
        copy.nullTexts = nullTexts;
        copy.columns = columns;
        copy.mapped = mapped;
        copy.listSeparator = listSeparator;
        copy.footerRows = footerRows;
        copy.headerRows = headerRows;
        copy.repeatedHour = repeatedHour;
        copy.hiddenRows = hiddenRows;
        change.accept(copy);
        return copy;
    }
}
