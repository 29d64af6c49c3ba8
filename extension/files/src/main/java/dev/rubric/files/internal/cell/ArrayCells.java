package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.FieldDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An array column, whose cells may be lists, or in braces as {@code COPY} writes them. */
record ArrayCells(FieldDescriptor field, CellReader lists) implements CellReader {
    @Override
    public @Nullable Object read(String cell, long line) {
        if (!isBraced(cell)) {
            return lists.read(cell, line);
        }
        List<@Nullable String> elements = SchemaAccess.arrayElements(field, CellSpaces.trim(cell));
        if (elements == null) {
            return UncastValues.worded(
                    cell,
                    ErrorCodes.TYPE,
                    "This is not a flat array as PostgreSQL prints one; write the list as a JSON array");
        }
        boolean flags = field.item().orElseThrow().baseType() == ValueType.BOOL;
        List<@Nullable Object> items = new ArrayList<>();
        elements.forEach(text -> items.add(flags && ("t".equals(text) || "f".equals(text)) ? "t".equals(text) : text));
        return items;
    }

    @Override
    public @Nullable Object read(SheetNumber number, long line) {
        return lists.read(number, line);
    }

    @Override
    public void observe(String cell, long line) {
        if (!isBraced(cell)) {
            lists.observe(cell, line);
        }
    }

    private static boolean isBraced(String cell) {
        return CellSpaces.trim(cell).startsWith("{");
    }
}
