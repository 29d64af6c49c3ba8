package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.FieldDescriptor;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column of lists whose items are separated by one character. Each item is read as a cell of its type is. */
final class ListCells implements CellReader {
    private final FieldDescriptor field;
    private final Pattern separator;
    private final CellReader items;
    private final UnaryOperator<String> unguard;

    ListCells(FieldDescriptor field, char separator, CellReader items, UnaryOperator<String> unguard) {
        this.field = field;
        this.separator = Pattern.compile(String.valueOf(separator), Pattern.LITERAL);
        this.items = items;
        this.unguard = unguard;
    }

    @Override
    public @Nullable Object read(String cell, long line) {
        if (isArray(cell)) {
            return SchemaAccess.fromText(field, cell);
        }
        List<@Nullable Object> values = new ArrayList<>();
        for (String item : split(cell)) {
            Object value = item.isEmpty() ? null : items.read(item, line);
            if (item.startsWith("\"")) {
                return UncastValues.worded(
                        cell, ErrorCodes.TYPE, "An item is in quotes; drop them, or write the list as a JSON array");
            } else if (value != null && CutDigits.isRefusal(value)) {
                return CutDigits.refuse(cell);
            }
            values.add(value);
        }
        return values;
    }

    @Override
    public Object read(SheetNumber number, long line) {
        return Collections.singletonList(items.read(number, line));
    }

    @Override
    public void observe(String cell, long line) {
        if (!isArray(cell)) {
            split(cell).stream().filter(item -> !item.isEmpty()).forEach(item -> items.observe(item, line));
        }
    }

    private List<String> split(String cell) {
        return separator
                .splitAsStream(CellSpaces.trim(unguard.apply(cell)))
                .map(CellSpaces::trim)
                .toList();
    }

    private static boolean isArray(String cell) {
        String text = CellSpaces.trim(cell);
        return text.startsWith("[") && text.endsWith("]");
    }
}
