package dev.rubric.files.internal.source;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.files.internal.cell.CellReader;
import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.cell.ColumnReaders;
import dev.rubric.files.internal.cell.NumberCells;
import dev.rubric.files.internal.cell.SheetColumn;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.files.internal.grid.BodyRows;
import dev.rubric.files.internal.grid.CellGrid;
import dev.rubric.files.internal.grid.GridRow;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.RejectColumns;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a grid by its header. */
public final class GridSource implements RecordSource {
    private final InputFile input;
    private final CellGrid grid;
    private final HeaderIndex headers;
    private final List<Column> columns = new ArrayList<>();
    private final ColumnReaders readers;
    private final boolean hasNullTexts;
    private final Map<String, Integer> ignored = new LinkedHashMap<>();
    private final List<Integer> unnamed = new ArrayList<>();
    private final boolean[] given;
    private boolean lastColumnRequired;
    private int unreadColumn = -1;
    private boolean seenWhole;

    private record Column(int cell, int field, CellReader reader, SheetColumn numbers) {}

    public GridSource(InputFile input, CellGrid grid, HeaderIndex headers, SchemaDescriptor schema) {
        this.input = input;
        this.grid = grid;
        this.headers = headers;
        this.given = new boolean[headers.fields().size()];
        this.hasNullTexts = !input.options().nullTexts().isEmpty();
        List<String> names = IntStream.range(0, grid.header().filledWidth())
                .mapToObj(cell -> CellSpaces.trim(grid.header().text(cell)))
                .toList();
        boolean hasCurrencyColumn = names.stream()
                .map(headers::find)
                .anyMatch(place -> place >= 0
                        && headers.fields()
                                .get(place)
                                .name()
                                .toLowerCase(Locale.ROOT)
                                .contains("currency"));
        this.readers = new ColumnReaders(
                input, grid::unguard, grid.suggestsDecimalComma(), hasCurrencyColumn, this::lookAhead);
        for (int cell = 0; cell < names.size(); cell++) {
            addColumn(cell, names.get(cell));
        }
        headers.requireMapsUsed(input, grid.header().line(), ignored());
        if (!input.options().partial() && schema.kind() != SchemaDescriptor.Kind.UNION) {
            requireColumns();
        }
    }

    private void addColumn(int cell, String header) {
        int place = headers.find(header);
        if (place >= 0 && headers.isComputed(headers.fields().get(place))) {
            return;
        } else if (place >= 0) {
            FieldDescriptor field = headers.fields().get(place);
            if (given[place]) {
                throw input.refuseHeader(
                        grid.header().line(),
                        "two columns, the second headed " + InputFile.quote(header) + ", are both the field `"
                                + field.name() + "`; remove or rename one");
            }
            given[place] = true;
            CellReader reader = readers.of(field, header, headers.takesJsonNull(field));
            columns.add(new Column(cell, place, reader, new SheetColumn(input, header, field, reader)));
            lastColumnRequired = cell == grid.header().filledWidth() - 1 && isRequired(field);
            if (input.options().fromRequest() && field.isReadOnly()) {
                input.warn("the column " + InputFile.quote(header) + " is read-only, and is ignored");
            }
        } else if (header.equals(RejectColumns.UNREAD)) {
            unreadColumn = cell;
        } else if (header.isEmpty()) {
            // Among columns that are given, an empty name asks for this.
            if (input.options().columns().isEmpty()) {
                unnamed.add(cell);
            }
        } else if (!RejectColumns.contains(header)) {
            ignored.putIfAbsent(header, cell);
            input.warn(headers.unknown("column", header));
        }
    }

    private boolean isRequired(FieldDescriptor field) {
        return field.isRequired()
                && !field.hasDefault()
                && !field.isFilledByDatabase()
                && field.role() == FieldDescriptor.Role.DATA
                && !(input.options().fromRequest() && field.isReadOnly());
    }

    private void requireColumns() {
        List<String> missing = IntStream.range(0, given.length)
                .filter(place -> !given[place])
                .mapToObj(headers.fields()::get)
                .filter(field -> isRequired(field) && !SchemaAccess.hasTransform(field))
                .map(FieldDescriptor::name)
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        String hints = ignored.keySet().stream()
                .flatMap(header -> headers
                        .nearest(header)
                        .filter(missing::contains)
                        .map(name -> "; for " + InputFile.quote(header) + ", did you mean `" + name + "`? Then give "
                                + HeaderIndex.mapOption(header, name))
                        .stream())
                .collect(Collectors.joining());
        String names = missing.stream().map(InputFile::quote).collect(Collectors.joining(", "));
        throw input.refuseHeader(
                grid.header().line(),
                "the header lacks the required " + (missing.size() == 1 ? "column " : "columns ") + names
                        + (hints.isEmpty()
                                ? "; add what is missing, name its column with "
                                        + HeaderIndex.mapOption("HEADER", missing.get(0))
                                        + ", or change existing rows with --update (ReadOptions.partial)"
                                : hints));
    }

    private void lookAhead(BooleanSupplier settled) {
        if (seenWhole) {
            return;
        }
        try (FilePass<GridRow> rows = new BodyRows(input, grid, headers)) {
            for (GridRow row = rows.next(); row != null; row = rows.next()) {
                if (misfit(row) == null) {
                    observe(row);
                }
                if (settled.getAsBoolean()) {
                    return;
                }
            }
            seenWhole = true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void observe(GridRow row) {
        for (Column column : columns) {
            if (row.cell(column.cell) instanceof String text && holdsValue(text)) {
                column.reader.observe(text, row.line());
            }
        }
    }

    @Override
    public FilePass<RawRecord> open(boolean forRejects) throws IOException {
        FilePass<GridRow> rows = new BodyRows(input, grid, headers);
        return FilePass.of(
                () -> {
                    GridRow row = rows.next();
                    return row == null ? null : rawRecord(row, forRejects);
                },
                rows);
    }

    private @Nullable Object misfit(GridRow row) {
        if (unreadColumn >= 0 && !CellSpaces.isBlank(row.cell(unreadColumn))) {
            return RawRecord.stillUnread(grid.unguard(row.text(unreadColumn)));
        }
        String why = grid.misfit(row, lastColumnRequired);
        return why == null ? null : RawRecord.unread(grid.source(row), why);
    }

    private RawRecord rawRecord(GridRow row, boolean forRejects) {
        Object unread = misfit(row);
        @Nullable Object[] values = new Object[given.length];
        for (int i = 0; i < columns.size(); i++) {
            Column column = columns.get(i);
            Object cell = row.cell(column.cell);
            if (holdsValue(cell)) {
                // The cells of a shifted row say nothing about their columns' spelling.
                values[column.field] = unread == null ? read(cell, column, row.line()) : row.text(column.cell);
            }
            if (forRejects
                    && column.reader instanceof NumberCells number
                    && values[column.field] instanceof String text) {
                values[column.field] = number.parsed(text);
            }
        }
        for (int i = 0; i < unnamed.size(); i++) {
            if (!CellSpaces.isBlank(row.cell(unnamed.get(i)))) {
                input.warn("column " + (unnamed.get(i) + 1) + " has no header, and is ignored");
            }
        }
        return new RawRecord(row.line(), values, given, Map.of(), forRejects ? ignoredCells(row) : Map.of(), unread);
    }

    private boolean holdsValue(Object cell) {
        return !CellSpaces.isBlank(cell)
                && !(hasNullTexts
                        && input.options()
                                .nullTexts()
                                .contains(CellSpaces.trim(String.valueOf(UncastValues.given(cell)))));
    }

    private static @Nullable Object read(Object cell, Column column, long line) {
        if (cell instanceof String text) {
            return column.reader.read(text, line);
        } else if (cell instanceof SheetNumber number) {
            return column.numbers.read(number, line);
        }
        return cell instanceof Boolean ? column.reader.read(cell.toString(), line) : cell;
    }

    private Map<String, @Nullable Object> ignoredCells(GridRow row) {
        Map<String, @Nullable Object> cells = new LinkedHashMap<>();
        ignored.forEach((header, cell) ->
                cells.put(header, CellSpaces.isBlank(row.cell(cell)) ? null : grid.unguard(row.text(cell))));
        return cells;
    }

    @Override
    public List<String> fields() {
        return columns.stream()
                .map(column -> headers.fields().get(column.field).name())
                .toList();
    }

    @Override
    public List<String> ignored() {
        return List.copyOf(ignored.keySet());
    }

    @Override
    public void close() throws IOException {
        grid.close();
    }
}
