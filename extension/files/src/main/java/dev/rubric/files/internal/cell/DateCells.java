package dev.rubric.files.internal.cell;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.ValueType;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.PartOrder;
import dev.rubric.files.internal.input.ReadSettings;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.UncastValues;
import dev.rubric.internal.bridge.ValueReader;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of dates, times or date-times. */
public final class DateCells implements CellReader {
    private static final String OPTION = "--date-order dmy or --date-order mdy (ReadOptions.dateOrder)";
    private static final int DATE_LENGTH = "2024-03-25".length();

    private final InputFile input;
    private final String header;
    private final ValueType type;
    private final ColumnSpelling<PartOrder> spelling;

    DateCells(InputFile input, String header, ValueType type, ColumnSpelling.LookAhead lookAhead) {
        this.input = input;
        this.header = header;
        this.type = type;
        this.spelling = new ColumnSpelling<>(input, header, input.options().dateOrder(), OPTION, lookAhead);
    }

    @Override
    public @Nullable Object read(String cell, long line) {
        Object canonical = canonical(cell);
        if (canonical != null) {
            return canonical;
        }
        String text = CellSpaces.trim(cell);
        NullMarks.suggest(input, header, text);
        if (type == ValueType.TIME) {
            return requireNonNullElse(DateText.time(text), cell);
        }
        DateText written = DateText.parse(text);
        if (written == null) {
            return text.matches("\\d{5}([.,]\\d+)?")
                    ? refuse(
                            cell,
                            "This looks like a spreadsheet's serial number; format the column as dates and save it again")
                    : cell;
        }
        PartOrder order = written.evidentOrder();
        ReadSettings options = input.options();
        if (written.hasShortYear()) {
            if (options.firstYear() == null || (order == null && options.dateOrder() == null)) {
                return refuse(
                        cell,
                        "The year is ambiguous with two digits; write all four, or give --first-year and --date-order (ReadOptions.firstYear and dateOrder)");
            } else if (options.dateOrder() == PartOrder.YMD && order == PartOrder.DMY) {
                order = PartOrder.YMD;
            }
        }
        Object day = order != null
                ? written.date(order, options.firstYear())
                : spelling.choose(readings(written), text, line, usual -> warnOfDots(text));
        return day instanceof LocalDate date ? combine(date, written, cell) : cell;
    }

    private @Nullable Object canonical(String cell) {
        return canonical(type, cell);
    }

    /** The value of text in its canonical spelling, else null. */
    public static @Nullable Object canonical(ValueType type, String cell) {
        Object value = ValueReader.temporal(type, cell);
        // With no offset, the zone is the schemas' to supply.
        return value instanceof Instant instant && !hasOffset(cell)
                ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC)
                : value;
    }

    private static boolean hasOffset(String dateTime) {
        return dateTime.endsWith("Z") || dateTime.indexOf('+') > 0 || dateTime.lastIndexOf('-') > DATE_LENGTH;
    }

    private Object combine(LocalDate date, DateText written, String cell) {
        LocalTime time = written.time();
        if (type == ValueType.DATE) {
            boolean onlyDay = time == null
                    || (time.equals(LocalTime.MIDNIGHT)
                            && (written.offset() == null || written.offset().equals(ZoneOffset.UTC)));
            return onlyDay ? date : cell;
        } else if (time == null) {
            input.warn("a date with no time in the column " + InputFile.quote(header) + " was read as midnight");
            return startOfDay(date);
        }
        return written.offset() == null ? date.atTime(time) : date.atTime(time).toInstant(written.offset());
    }

    /** A day has one start, even where a clock change repeats or skips its midnight. */
    private Object startOfDay(LocalDate date) {
        ZoneId zone = input.values().zone();
        return zone.getRules().getTransition(date.atStartOfDay()) == null
                ? date.atStartOfDay()
                : date.atStartOfDay(zone).toInstant();
    }

    @Override
    public Object read(SheetNumber number, long line) {
        LocalDateTime moment = number.showsDate() || number.showsTime() ? number.dateTime() : null;
        if (moment == null) {
            return refuse(
                    number.toString(),
                    "The spreadsheet holds a plain number here; format the cell as a date or a time");
        }
        boolean hasDay = number.hasDay();
        if (type == ValueType.TIME && !hasDay) {
            return moment.toLocalTime();
        } else if (type == ValueType.DATE && hasDay && moment.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            return moment.toLocalDate();
        } else if (type == ValueType.DATETIME
                && hasDay
                && !number.showsTime()
                && moment.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            return startOfDay(moment.toLocalDate());
        }
        return type == ValueType.DATETIME && hasDay
                ? moment
                : UncastValues.notA(type, CanonicalValues.text(hasDay ? moment : moment.toLocalTime()));
    }

    @Override
    public void observe(String cell, long line) {
        DateText written =
                type == ValueType.TIME || canonical(cell) != null ? null : DateText.parse(CellSpaces.trim(cell));
        if (written != null && written.evidentOrder() == null && !written.hasShortYear()) {
            spelling.observe(readings(written), cell, line);
        }
    }

    private ColumnSpelling.Readings<PartOrder> readings(DateText written) {
        Map<PartOrder, Object> values = new EnumMap<>(PartOrder.class);
        for (PartOrder order : PartOrder.values()) {
            LocalDate date = written.date(order, input.options().firstYear());
            if (date != null) {
                values.put(order, date);
            }
        }
        return new ColumnSpelling.Readings<>(values, written.dotted() ? PartOrder.DMY : null);
    }

    private boolean warnOfDots(String text) {
        input.warn(
                "dates such as " + InputFile.quote(text) + " in the column " + InputFile.quote(header)
                        + " were read day first, as is usual for dates with dots; override that with --date-order mdy (ReadOptions.dateOrder)");
        return true;
    }

    private static Object refuse(String cell, String message) {
        return UncastValues.worded(cell, ErrorCodes.TYPE, message);
    }
}
