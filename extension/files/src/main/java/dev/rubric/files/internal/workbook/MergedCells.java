package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.cell.CellSpaces;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Gives every cell of a merged range the value of its first cell, for one pass down a sheet. */
final class MergedCells {
    private final List<CellRange> ranges;
    private final List<MergedValue> open = new ArrayList<>();
    private int next;

    private record MergedValue(CellRange range, Object value) {}

    MergedCells(List<CellRange> ranges) {
        this.ranges = ranges;
    }

    /** Moves on to a row, and clears the cells that a range covers, since what they hold is not shown. */
    void enter(long line, RowCells cells) {
        for (; next < ranges.size() && ranges.get(next).top() <= line; next++) {
            CellRange range = ranges.get(next);
            open.add(new MergedValue(range, range.top() == line ? cells.get(range.left()) : ""));
        }
        open.removeIf(merged -> merged.range.bottom() < line);
        int covered = 0;
        for (MergedValue merged : open) {
            CellRange range = merged.range;
            covered += range.width();
            if (covered > 2 * CellRange.MOST_COLUMNS) {
                throw new IllegalArgumentException("Merged ranges overlap in row " + line);
            }
            for (int column = range.left() + (range.top() == line ? 1 : 0); column <= range.right(); column++) {
                cells.set(column, "");
            }
        }
    }

    /** Fills each range's first column, and those of its others that are wanted. */
    void fill(RowCells cells, IntPredicate wanted) {
        for (MergedValue merged : open) {
            for (int column = merged.range.left(); column <= merged.range.right(); column++) {
                if (column == merged.range.left() || wanted.test(column)) {
                    cells.set(column, merged.value);
                }
            }
        }
    }

    /** Whether a range that starts at this cell reaches into another of the wanted columns. */
    boolean spreads(long line, int column, IntPredicate wanted) {
        for (MergedValue merged : open) {
            if (merged.range.top() == line && merged.range.left() == column) {
                return IntStream.rangeClosed(column + 1, merged.range.right()).anyMatch(wanted);
            }
        }
        return false;
    }

    /** Whether a wanted column of the present row shows a value of one of the lines down to this one. */
    boolean continues(long line, IntPredicate wanted) {
        return !open.isEmpty()
                && open.stream()
                        .anyMatch(merged -> merged.range.top() <= line
                                && wanted.test(merged.range.left())
                                && !CellSpaces.isBlank(merged.value));
    }
}
