package dev.rubric.files.internal.cell;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.UncastValues;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of numbers, with a decimal point or comma, thousands separators, and currency or percent signs. */
public final class NumberCells implements CellReader {
    private final InputFile input;
    private final String header;
    private final ValueDescriptor model;
    private final ColumnSpelling<Character> spelling;
    private final boolean commaIsLikely;
    private final List<NumberCells> neighbours;
    private final ColumnCurrency currency;
    private final boolean takesPercent;
    private boolean sawPercent;
    private boolean sawBareAboveOne;

    /**
     * Starts a column.
     *
     * @param neighbours every column of numbers in the file
     */
    NumberCells(
            InputFile input,
            String header,
            ValueDescriptor model,
            boolean takesPercent,
            ColumnCurrency currency,
            boolean commaIsLikely,
            List<NumberCells> neighbours,
            ColumnSpelling.LookAhead lookAhead) {
        this.input = input;
        this.header = header;
        this.model = model;
        this.takesPercent = takesPercent;
        this.currency = currency;
        this.commaIsLikely = commaIsLikely;
        this.neighbours = neighbours;
        this.spelling = new ColumnSpelling<>(
                input,
                header,
                input.options().decimalMark(),
                "--decimal-mark . or --decimal-mark , (ReadOptions.decimalMark)",
                lookAhead);
    }

    @Override
    public @Nullable Object read(String cell, long line) {
        if (isPlain(cell)) {
            if (takesPercent && parsed(cell) instanceof BigDecimal share) {
                noteShare(share, false);
            }
            return canonical(cell);
        }
        String text = CellSpaces.trim(cell);
        NumberText number = NumberText.parse(text);
        if (number == null) {
            NullMarks.suggest(input, header, text);
            return canonical(text);
        } else if (number.percent() && !takesPercent) {
            return UncastValues.worded(
                    cell,
                    ErrorCodes.TYPE,
                    "A percent sign is read only for a field with the metadata {format: \"percent\"}; write the number alone");
        } else if (model.baseType() != ValueType.FLOAT
                && !number.exponent().isEmpty()
                && CutDigits.inNumber(number.digits() + number.exponent())) {
            return CutDigits.refuse(cell);
        }
        Object foreign = currency.refusal(number.currency(), cell, line);
        if (foreign != null) {
            return foreign;
        }
        Object value = spelling.choose(readings(number), text, line, mark -> acceptUsual(mark, number, text));
        if (takesPercent && value instanceof BigDecimal share) {
            noteShare(share, number.percent());
        }
        return value == null ? UncastValues.notA(model.baseType(), cell) : value;
    }

    @Override
    public Object read(SheetNumber number, long line) {
        if (number.showsDate() || number.showsTime()) {
            return UncastValues.worded(
                    number.toString(), ErrorCodes.TYPE, "The spreadsheet holds a date or a time here, not a number");
        } else if (model.baseType() == ValueType.FLOAT) {
            return number.value();
        }
        return number.lostDigits() ? CellReader.lostDigits(number) : number.shown();
    }

    @Override
    public void observe(String cell, long line) {
        NumberText number = isPlain(cell) ? null : NumberText.parse(CellSpaces.trim(cell));
        if (number != null && (takesPercent || !number.percent())) {
            spelling.observe(readings(number), cell, line);
        }
    }

    ColumnCurrency currency() {
        return currency;
    }

    /** Whether it needs no reading: digits alone, or with a point in a column that is known to use one. */
    private boolean isPlain(String text) {
        int points = 0;
        for (int i = text.charAt(0) == '-' ? 1 : 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.') {
                points++;
            } else if (c < '0' || c > '9') {
                return false;
            }
        }
        return points == 0 || (points == 1 && spelling.is('.'));
    }

    /** A cell has no type of its own, so a strict field must not refuse it for being text. */
    private Object canonical(String text) {
        return model.isStrict() ? parsed(text) : text;
    }

    /** The number that canonical text spells, else the text. Written as text, a negative one would be guarded. */
    public Object parsed(String text) {
        return requireNonNullElse(input.values().number(text), text);
    }

    private ColumnSpelling.Readings<Character> readings(NumberText number) {
        Map<Character, Object> values = new HashMap<>(4);
        for (char mark : new char[] {'.', ','}) {
            BigDecimal value = number.value(mark);
            if (value != null) {
                values.put(mark, value);
            }
        }
        return new ColumnSpelling.Readings<>(values, usualMark(number));
    }

    /** For {@code 1.234} or {@code 1,234}: the canonical reading, or the one that gives a whole-number field its due. */
    private @Nullable Character usualMark(NumberText number) {
        boolean whole = model.baseType() == ValueType.INT;
        if (number.digits().contains(",")) {
            return whole ? Character.valueOf('.') : null;
        }
        boolean canonical = number.currency().isEmpty()
                && (!whole || (!commaIsLikely && number.digits().endsWith(".000")));
        if (canonical) {
            return '.';
        }
        return whole ? Character.valueOf(',') : null;
    }

    /** The canonical reading stands unless the file speaks against it. Any other needs another column to vouch for it. */
    private boolean acceptUsual(char mark, NumberText number, String text) {
        boolean canonical = number.digits().indexOf(mark) >= 0;
        boolean accepted =
                !isUsedNearby(mark == '.' ? ',' : '.') && (isUsedNearby(mark) || (canonical && !commaIsLikely));
        if (accepted && !canonical) {
            input.warn(
                    "the column " + InputFile.quote(header) + " holds whole numbers, so the mark in "
                            + InputFile.quote(text)
                            + " was read as a thousands separator; override that with --decimal-mark (ReadOptions.decimalMark)");
        }
        return accepted;
    }

    private boolean isUsedNearby(char mark) {
        return neighbours.stream().anyMatch(other -> other.spelling.is(mark));
    }

    private void noteShare(BigDecimal share, boolean hasSign) {
        sawPercent |= hasSign;
        sawBareAboveOne |= !hasSign && share.abs().compareTo(BigDecimal.ONE) >= 0;
        if (sawPercent && sawBareAboveOne) {
            input.warn(
                    "the column " + InputFile.quote(header)
                            + " has numbers with and without a percent sign; `8%` is read as 0.08, but `8` as 8, which is 800%");
        }
    }
}
