package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.ReadSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the header among a file's first rows, and checks that it has as many rows as it is taken to have. */
final class HeaderSearch {
    private static final String TWO_ROWS = "--header-rows 2 (ReadOptions.headerRows)";

    private final HeaderIndex headers;
    private final ReadSettings options;
    private final List<GridRow> sample;

    HeaderSearch(HeaderIndex headers, ReadSettings options, List<GridRow> sample) {
        this.headers = headers;
        this.options = options;
        this.sample = sample;
    }

    @Nullable
    GridRow best() {
        int height = options.headerRows();
        if (sample.size() < Math.max(1, height)) {
            return null;
        } else if (!options.columns().isEmpty()) {
            return new GridRow(
                    height == 0 ? 0 : sample.get(height - 1).line(),
                    options.columns().toArray());
        }
        GridRow best = null;
        int most = 0;
        for (int top = 0;
                top + height <= sample.size() && most < headers.fields().size();
                top++) {
            GridRow row = height == 1 ? sample.get(top) : joined(top, height);
            int matches = height > 1 && isTitle(top) ? 0 : headers.matches(row);
            if (matches > most) {
                most = matches;
                best = row;
            }
        }
        return best;
    }

    /** One text, with an empty line below it. */
    private boolean isTitle(int index) {
        GridRow row = sample.get(index);
        return sample.get(index + 1).line() > row.line() + 1
                && IntStream.range(0, row.filledWidth())
                                .mapToObj(row::text)
                                .filter(text -> !text.isBlank())
                                .distinct()
                                .count()
                        == 1;
    }

    private GridRow joined(int top, int height) {
        return StackedHeader.join(sample.subList(top, top + height), name -> headers.place(name) >= 0);
    }

    /** The header's own rows. Skipping a line above them is said aloud, since it could be data. */
    List<GridRow> settle(GridRow header, InputFile input) {
        int end =
                (int) sample.stream().filter(row -> row.line() <= header.line()).count();
        int skipped = Math.max(0, end - options.headerRows());
        if (skipped > 0) {
            input.warn("the header is on line " + sample.get(skipped).line() + "; "
                    + (skipped == 1 ? "the line" : "the " + skipped + " lines") + " of text above it "
                    + (skipped == 1 ? "was" : "were") + " skipped");
        }
        if (options.givenHeaderRows() == null && end < sample.size()) {
            if (options.columns().isEmpty()) {
                requireOneRow(header, end - 1, input);
            } else if (headers.matches(sample.get(0)) * 2 > options.columns().size()) {
                throw input.refuse(
                        sample.get(0).line(),
                        "this row names fields, as a header does; drop --columns (ReadOptions.columns), or give --header-rows (ReadOptions.headerRows): 1 to replace the row, 0 to read it as a record");
            }
        }
        return sample.subList(skipped, end);
    }

    private void requireOneRow(GridRow header, int index, InputFile input) {
        int alone = headers.matches(header);
        GridRow below = sample.get(index + 1);
        GridRow withBelow = joined(index, 2);
        boolean gains = holdsOnlyWords(below) && headers.matches(withBelow) > alone;
        if (gains && !givesValue(header, below, withBelow)) {
            throw input.refuse(
                    below.line(),
                    "the header seems to continue in this row; give " + TWO_ROWS
                            + ", or --header-rows 1 if the row is a record");
        } else if (index > 0 && headers.matches(joined(index - 1, 2)) > alone) {
            doubt(sample.get(index - 1), input);
        } else if (gains || (holdsOnlyWords(below) && (echoesPart(header, below) || hasUnits(header, below)))) {
            doubt(below, input);
        }
    }

    private static void doubt(GridRow row, InputFile input) {
        input.doubt("line " + row.line() + " may be part of the header; if so, give " + TWO_ROWS);
    }

    /** Whether the row below has text for a field that is no part of the field's name. */
    private boolean givesValue(GridRow header, GridRow below, GridRow joined) {
        return IntStream.range(0, header.filledWidth())
                .filter(cell -> !CellSpaces.isBlank(below.cell(cell))
                        && !below.cell(cell).equals(header.cell(cell)))
                .anyMatch(cell -> headers.place(header.text(cell)) >= 0
                        && headers.place(header.text(cell)) == headers.place(joined.text(cell)));
    }

    /** Whether a word such as {@code kg} stands where a number belongs. */
    private boolean hasUnits(GridRow header, GridRow below) {
        return IntStream.range(0, header.filledWidth()).anyMatch(cell -> {
            int place = headers.place(header.text(cell));
            String text = CellSpaces.trim(below.text(cell));
            return place >= 0
                    && headers.fields().get(place).type().isNumber()
                    && text.matches("\\D+")
                    && !text.equals(header.text(cell))
                    && !options.nullTexts().contains(text);
        });
    }

    /** As where some of the header's cells are merged with those below them. */
    private static boolean echoesPart(GridRow header, GridRow below) {
        long echoes = IntStream.range(0, header.filledWidth())
                .filter(cell -> !CellSpaces.isBlank(header.cell(cell))
                        && header.cell(cell).equals(below.cell(cell)))
                .count();
        return echoes > 0 && echoes < header.filledWidth();
    }

    private static boolean holdsOnlyWords(GridRow row) {
        return IntStream.range(0, row.filledWidth())
                .allMatch(cell -> row.cell(cell) instanceof String text && !text.matches("(?s)\\W*\\d.*"));
    }
}
