package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.input.InputFile;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Warns of last rows that look like totals or notes. They stay records, since a firm may be called Total. */
final class FooterWatch {
    private static final int KEPT = 16;
    private static final int LONGEST_LABEL = 80;
    private static final Pattern TOTAL = Pattern.compile(
            "(?iU)\\W*(grand |overall |sub[- ]?)?(total(s|e|es|t)?|totaal|sum(me|a|ma)?|somme|(ins)?gesamt(summe|ergebnis)?|razem|celkem|итого|всего|[合总總][计計])"
                    + "(\\W*|\\s*[:(].*| (\\d|(all|for|of|général|general|result|amount|due|sales|rows|records|items)\\b).*)");
    private static final Pattern NOTE = Pattern.compile("(?sU)[*©(].*|\\p{L}[^:]{0,40}: .*|(\\S++\\s++){4}.*");

    private final InputFile input;
    private final int width;
    private final GridRow[] last = new GridRow[KEPT];
    private long count;

    FooterWatch(InputFile input, int width) {
        this.input = input;
        this.width = width;
    }

    void add(GridRow row) {
        last[(int) (count++ & (KEPT - 1))] = row;
    }

    /** Looks back from the end of the file, as far as the last row that is surely a record. */
    void finish() {
        int footer = 0;
        for (int back = 1; back <= Math.min(count, KEPT); back++) {
            GridRow row = fromEnd(back);
            List<String> texts = texts(row);
            if (row.mergedAcross() || isTotal(texts) || isNote(texts)) {
                footer = back;
            } else if (texts.size() > 1 || width == 1) {
                break;
            }
        }
        // Rows that are all alike are the table itself.
        if (footer > 0 && footer < Math.min(count, KEPT)) {
            GridRow first = fromEnd(footer);
            input.warn(
                    "line " + first.line() + " looks like a total or a footer, but was read as a record; --skip-footer "
                            + (input.options().footerRows() + footer)
                            + " (ReadOptions.skipFooter) leaves out the rows from there on");
        }
    }

    private GridRow fromEnd(int back) {
        return last[(int) ((count - back) & (KEPT - 1))];
    }

    private static List<String> texts(GridRow row) {
        return IntStream.range(0, row.filledWidth())
                .mapToObj(row::text)
                .map(CellSpaces::trim)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    private static boolean isTotal(List<String> texts) {
        return texts.stream()
                .filter(text -> text.chars().anyMatch(Character::isLetter))
                .limit(1)
                .anyMatch(text ->
                        text.length() <= LONGEST_LABEL && TOTAL.matcher(text).matches());
    }

    private boolean isNote(List<String> texts) {
        return (width > 1 && texts.size() == 1 && NOTE.matcher(texts.get(0)).matches());
    }
}
